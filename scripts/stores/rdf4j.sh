# shellcheck shell=bash disable=SC2034,SC2154
# RDF4J Server under Tomcat, with one repository in memory.

usual_port=8080

install_store() {
  maven_folder rdf4j-4.1.3 dependency:copy -Dartifact=org.eclipse.rdf4j:rdf4j-http-server:4.1.3:war
  maven_folder tomcat-9.0.98 dependency:copy -Dartifact=org.apache.tomcat:tomcat:9.0.98:tar.gz
}

describe_store() {
  $read_only && fail "RDF4J Server cannot be read-only"
  tar --extract --strip-components 1 --exclude 'webapps/*' --file "$cache"/tomcat-9.0.98/*.tar.gz
  mkdir -p webapps
  ln -s "$cache"/rdf4j-4.1.3/*.war webapps/rdf4j-server.war
  cat >conf/server.xml <<END
<Server port="-1">
  <Service name="Catalina">
    <Connector address="127.0.0.1" port="$port"/>
    <Engine name="Catalina" defaultHost="localhost">
      <Host name="localhost" appBase="webapps" autoDeploy="false"/>
    </Engine>
  </Service>
</Server>
END
  # The start is much shorter if Tomcat does not look for tag libraries in every jar.
  echo 'tomcat.util.scan.StandardJarScanFilter.jarsToSkip=*.jar' >>conf/catalina.properties
  command=(java -cp 'bin/*' -Dcatalina.home=. "-Dorg.eclipse.rdf4j.appdata.basedir=$PWD/data"
    org.apache.catalina.startup.Bootstrap)
  url=http://localhost:$port/rdf4j-server/repositories/ds
  upload=$url/statements
}

is_ready() { request "http://localhost:$port/rdf4j-server/protocol"; }

prepare_store() {
  request --request PUT --header 'Content-Type: text/turtle' --data-binary @- "$url" <<'END'
PREFIX repository: <http://www.openrdf.org/config/repository#>
PREFIX stacked: <http://www.openrdf.org/config/repository/sail#>
PREFIX sail: <http://www.openrdf.org/config/sail#>
_:ds a repository:Repository ; repository:repositoryID "ds" ; repository:repositoryImpl _:stack .
_:stack repository:repositoryType "openrdf:SailRepository" ; stacked:sailImpl _:memory .
_:memory sail:sailType "openrdf:MemoryStore" .
END
}
