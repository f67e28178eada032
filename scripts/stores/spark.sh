# shellcheck shell=bash disable=SC2034,SC2154
# A standalone Spark cluster: a master, and two workers of one core and 2 GB each.

usual_port=7077

install_store() {
  command -v java >/dev/null || need_packages default-jre-headless
  python=$(development_python)/bin/python
}

# Each worker has a folder, and beside it a file with the id of its process.
run_cluster() {
  local daemon=("$SPARK_HOME/bin/spark-class") address=(--host 127.0.0.1 --webui-port 0) worker
  "${daemon[@]}" org.apache.spark.deploy.master.Master "${address[@]}" --port "$1" &
  # A worker that comes before its master waits ten seconds to try again.
  until is_listening "$1"; do kill -0 $! && sleep 0.1 || return; done
  for worker in worker-1 worker-2; do
    SPARK_LOCAL_DIRS=$PWD/$worker/local "${daemon[@]}" org.apache.spark.deploy.worker.Worker \
      "spark://127.0.0.1:$1" "${address[@]}" --cores 1 --memory 2g --work-dir "$PWD/$worker" &
    echo $! >$worker.pid
  done
  wait
}

describe_store() {
  if $read_only || ((${#files[@]})); then fail "a Spark cluster holds no data; give the files to the job"; fi
  export -f run_cluster is_listening
  command=(env SPARK_LOCAL_IP=127.0.0.1 "PYSPARK_PYTHON=$python"
    "SPARK_HOME=$("$python" -c 'import pyspark; print(pyspark.__path__[0])')"
    SPARK_MASTER_OPTS=-Dspark.master.rest.enabled=false bash -c "run_cluster $port")
  url=spark://127.0.0.1:$port
}

is_ready() { (($(grep -c 'Successfully registered with master' log) >= 2)); }

# The whole process group: the master, the workers and their executors.
processes_of() { grep -ls "^[0-9]* (.*) . [0-9]* $1 " /proc/[0-9]*/stat | cut -d/ -f3; }
