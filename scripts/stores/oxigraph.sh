# shellcheck shell=bash disable=SC2034,SC2154
# The Oxigraph server, in memory.

usual_port=7878

install_store() { python_environment oxigraph oxigraph==0.5.13 >/dev/null; }

describe_store() {
  $read_only && fail "an Oxigraph server in memory cannot be read-only"
  command=("$cache/oxigraph/bin/oxigraph" serve --bind "127.0.0.1:$port")
  url=http://localhost:$port/query
  upload="http://localhost:$port/store?default"
}
