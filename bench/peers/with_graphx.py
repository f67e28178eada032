"""GraphX's own PageRank and components, on a list of edges between numbers.

    spark-submit with_graphx.py TASK EDGES OUTPUT

Its PageRank has the same ten rounds, but treats a vertex with no edge out differently.
"""

import sys
from typing import Any

from pyspark import SparkConf, SparkContext


def main(task: str, edges: str, output: str) -> None:
    context = SparkContext(conf=SparkConf())
    jvm: Any = context._jvm
    graphx = jvm.org.apache.spark.graphx
    level = jvm.org.apache.spark.storage.StorageLevel.MEMORY_AND_DISK()
    parts = max(context.defaultParallelism, 2)
    graph = graphx.GraphLoader.edgeListFile(context._jsc.sc(), edges, False, parts, level, level)
    integers = jvm.scala.reflect.ClassTag.Int()
    if task == "pagerank":
        result = graphx.lib.PageRank.run(graph, 10, 0.15, integers, integers)
    else:
        result = graphx.lib.ConnectedComponents.run(graph, integers, integers)
    result.vertices().saveAsTextFile(output)
    context.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
