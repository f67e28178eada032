# shellcheck shell=bash disable=SC2034,SC2154
# Blazegraph, with one namespace of quads and no inference.

usual_port=9999

install_store() {
  maven_folder blazegraph-2.1.4 -f "$root/scripts/stores/blazegraph.xml" dependency:copy-dependencies
  # Its launcher is run as a source file.
  command -v javac >/dev/null || need_packages default-jdk-headless
}

describe_store() {
  sed 's/^/com.bigdata./' >store.properties <<'END'
journal.AbstractJournal.file=store.jnl
journal.AbstractJournal.bufferMode=DiskRW
journal.AbstractJournal.forceOnCommit=No
rdf.sail.truthMaintenance=false
rdf.store.AbstractTripleStore.quads=true
rdf.store.AbstractTripleStore.statementIdentifiers=false
rdf.store.AbstractTripleStore.axiomsClass=com.bigdata.rdf.axioms.NoAxioms
END
  $read_only && fail "Blazegraph cannot be loaded and be read-only"
  command=(java -cp "$cache/blazegraph-2.1.4/*" "$root/scripts/stores/Blazegraph.java" "$port")
  url=http://localhost:$port/sparql
  upload=$url
}
