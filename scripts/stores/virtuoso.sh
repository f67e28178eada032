# shellcheck shell=bash disable=SC2034,SC2154
# Virtuoso 7.2.5 from Debian, and 7.2.16 from conda-forge.

usual_port=8890
if [[ $kind == virtuoso ]]; then
  server=virtuoso-t client=isql-vt
else
  server=$cache/$kind/bin/virtuoso-t client=$cache/$kind/bin/isql
fi

install_store() {
  if [[ $kind == virtuoso ]]; then
    need_packages virtuoso-opensource-7-bin
  else
    conda_environment "$kind" virtuoso-opensource=7.2.16
  fi
}

# The stock limits of Debian's own configuration are kept: users have them too.
write_virtuoso_settings() {
  cat >virtuoso.ini <<END
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
[TempDatabase]
DatabaseFile = temporary.db
TransactionFile = temporary.trx
[Parameters]
ServerPort = 127.0.0.1:$sql_port
DisableUnixSocket = 1
NumberOfBuffers = 170000
MaxDirtyBuffers = 130000
MaxQueryMem = 2G
CheckpointInterval = 0
CaseMode = 2
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:$port
ServerThreads = 10
MaxKeepAlives = 10
[SPARQL]
ResultSetMaxRows = 10000
END
}

describe_store() {
  sql_port=$(free_port)
  write_virtuoso_settings
  command=("$server" +foreground)
  url=http://localhost:$port/sparql
}

virtuoso_sql() {
  "$client" "127.0.0.1:$sql_port" dba dba exec="$1" >request.log 2>&1 && ! grep -q '^\*\*\* Error' request.log
}

prepare_store() {
  $read_only && return
  virtuoso_sql 'GRANT SPARQL_UPDATE TO "SPARQL";'
  [[ $kind == virtuoso ]] || virtuoso_sql "DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 7);"
}

# Row by row: sent over HTTP, a large file is one transaction, which may deadlock with itself.
load_file() {
  cp "$1" loading.ttl
  virtuoso_sql "log_enable(2); TTLP(file_to_string_output('loading.ttl'), '', 'urn:example:default');"
}
