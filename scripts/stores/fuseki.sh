# shellcheck shell=bash disable=SC2034,SC2154
# Apache Jena Fuseki 5.6, in memory or on TDB2, and Fuseki 6 in memory.

usual_port=3030
java=java jars=fuseki-5.6.0

find_java_21() {
  for java in java /usr/lib/jvm/*/bin/java; do
    [[ $("$java" -version 2>&1) =~ version\ \"([0-9]+) ]] && ((BASH_REMATCH[1] >= 21)) && return
  done
  conda_environment java-21 openjdk=21
  java=$cache/java-21/bin/java
}

install_store() {
  if [[ $kind == fuseki-6 ]]; then
    find_java_21
    jars=fuseki-6.2.0
    maven_folder $jars dependency:copy -Dartifact=org.apache.jena:jena-fuseki-server:6.2.0
  else
    maven_folder $jars -f "$root/scripts/stores/fuseki.xml" dependency:copy-dependencies
  fi
}

describe_store() {
  command=("$java" -cp "$cache/$jars/*" org.apache.jena.fuseki.main.cmds.FusekiMainCmd
    --localhost --quiet "--port=$port")
  [[ $kind == fuseki-6 ]] || command+=(--validators)
  if [[ $kind == fuseki-tdb2 ]]; then
    mkdir -p tdb2
    command+=(--tdb2 --loc tdb2)
  elif $read_only; then
    : >empty.ttl
    for file in "${files[@]:-empty.ttl}"; do command+=(--file "$file"); done
    files=()
  else
    command+=(--mem)
  fi
  $read_only || command+=(--update)
  command+=(/ds)
  url=http://localhost:$port/ds
  upload="$url?default"
}
