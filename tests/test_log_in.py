"""Logging in, and keeping secrets. Each signature is checked as its standard says."""

import base64
import hashlib
import hmac
import re
import subprocess

import pytest

from support.procedures import CHAIN, REACH, REACHED
from support.programs import output, sparqal
from support.proxy import Proxy

SECRET = "s3cr3t+/:x"
PASSWORD = {"SPARQAL_USER": "reader", "SPARQAL_PASSWORD": SECRET}
AWS = {
    "AWS_ACCESS_KEY_ID": "KEY",
    "AWS_SECRET_ACCESS_KEY": SECRET,
    "AWS_SESSION_TOKEN": "session",
    "AWS_REGION": "eu-west-1",
}


def basic(request):
    expected = "Basic " + base64.b64encode(f"reader:{SECRET}".encode()).decode()
    challenge = {"WWW-Authenticate": 'Basic realm="store"'}
    return request.headers["Authorization"] != expected and request.reply(401, challenge)


def bearer(request):
    return request.headers["Authorization"] != f"Bearer {SECRET}" and request.reply(401)


def sigv4(request):
    pattern = r"AWS4-HMAC-SHA256 Credential=KEY/(\S+), SignedHeaders=(\S+), Signature=(\w+)"
    scope, names, signature = re.fullmatch(pattern, request.headers["Authorization"]).groups()
    if "te" in names.split(";") or request.headers["TE"] != "trailers":
        return request.reply(403)
    headers = "".join(f"{name}:{request.headers[name].strip()}\n" for name in names.split(";"))
    body = hashlib.sha256(request.body).hexdigest()
    canonical = "\n".join(["POST", request.path, "", headers, names, body])
    digest = hashlib.sha256(canonical.encode()).hexdigest()
    key = f"AWS4{SECRET}".encode()
    for part in [
        *scope.split("/"),
        f"AWS4-HMAC-SHA256\n{request.headers['X-Amz-Date']}\n{scope}\n{digest}",
    ]:
        key = hmac.digest(key, part.encode(), "sha256")
    is_right = key.hex() == signature and scope.endswith("/eu-west-1/neptune-db/aws4_request")
    return not (
        is_right and request.headers["X-Amz-Security-Token"] == "session"
    ) and request.reply(403)


METHODS = [
    (basic, PASSWORD, []),
    (bearer, {"SPARQAL_TOKEN": SECRET}, []),
    (sigv4, AWS, ["--auth", "sigv4"]),
]


@pytest.mark.parametrize(("guard", "env", "flags"), METHODS)
def test_logging_in(fuseki, guard, env, flags):
    fuseki.load(CHAIN)
    wrong = {name: value.replace(SECRET, "not" + SECRET) for name, value in env.items()}
    with Proxy(fuseki, guard) as proxy:
        run = sparqal(*proxy.flags, *flags, "--trace", source=REACH, env=env)
        refused = sparqal(*proxy.flags, *flags, source=REACH, env=wrong)
    assert output(run) == REACHED
    assert refused.returncode == 3
    assert SECRET not in run.stderr + refused.stderr
    assert all(re.match(r"sparqal/\d", request.headers["User-Agent"]) for request in proxy.requests)


def test_netrc(fuseki, tmp_path):
    fuseki.load(CHAIN)
    (tmp_path / ".netrc").write_text(f"machine 127.0.0.1 login reader password {SECRET}\n")
    with Proxy(fuseki, basic) as proxy:
        assert output(sparqal(*proxy.flags, source=REACH, env={"HOME": str(tmp_path)})) == REACHED


def test_digest_on_virtuoso(virtuoso):
    virtuoso.load(CHAIN)
    flags = ["--endpoint", virtuoso.url + "-auth", *virtuoso.flags[2:]]
    assert "log in" in sparqal(*flags, source=REACH).stderr
    env = {"SPARQAL_USER": "dba", "SPARQAL_PASSWORD": "dba"}
    assert output(sparqal(*flags, source=REACH, env=env)) == REACHED


@pytest.mark.parametrize("status", [None, 403])
def test_the_password_waits_for_no_challenge(fuseki, status):
    fuseki.load(CHAIN)

    def guard(request):
        return status and "Authorization" not in request.headers and request.reply(status)

    with Proxy(fuseki, guard) as proxy:
        assert output(sparqal(*proxy.flags, source=REACH, env=PASSWORD)) == REACHED
    greeting, *others = proxy.requests
    assert "Authorization" not in greeting.headers
    assert all(request.headers["Authorization"].startswith("Basic ") for request in others)


@pytest.mark.parametrize("query_path", ["", "-auth"])
def test_no_basic_goes_to_a_store_that_wants_digest(virtuoso, query_path):
    virtuoso.load(CHAIN)
    env = {"SPARQAL_USER": "dba", "SPARQAL_PASSWORD": "dba"}
    with Proxy(virtuoso) as proxy:
        urls = ["--endpoint", proxy.url + query_path, "--update-endpoint", proxy.url + "-auth"]
        assert output(sparqal(*urls, *virtuoso.flags[2:], source=REACH, env=env)) == REACHED
    methods = {
        request.headers.get("Authorization", "").partition(" ")[0] for request in proxy.requests
    }
    assert methods == {"", "Digest"}


def test_headers_and_contact(fuseki):
    fuseki.load(CHAIN)
    flags = [
        "--header",
        f"X-Key: Token {SECRET}",
        "--header",
        "X-Team: a, b",
        "--contact",
        "me@example.org",
    ]
    with Proxy(fuseki) as proxy:
        assert output(sparqal(*proxy.flags, *flags, source=REACH)) == REACHED
    for headers in (request.headers for request in proxy.requests):
        assert (headers["X-Key"], headers["X-Team"]) == (f"Token {SECRET}", "a, b")
        assert re.fullmatch(r"sparqal/\S+ \(me@example.org\) libcurl/\S+", headers["User-Agent"])
    for status in (200, 403):
        with Proxy(
            fuseki, lambda r, s=status: r.reply(s, {}, f"bad key {SECRET}".encode())
        ) as proxy:
            assert "bad key ***\n" in sparqal(*proxy.flags, *flags, source=REACH).stderr


@pytest.mark.parametrize(
    "flag",
    [
        f"--header=X-Key: {SECRET}\r\nX-Other: 1",
        f"--header=X-Key: {SECRET}\n",
        f"--header=X Key: {SECRET}",
        f"--header=Content-Length: {SECRET}",
        "--header=s3cr3t",
        "--header=X-Key: ",
        "--contact=me\nX-Other: 1",
    ],
)
def test_a_bad_header_is_refused_unseen(fuseki, flag):
    with Proxy(fuseki) as proxy:
        run = sparqal(*proxy.flags, flag, source=REACH)
    assert (run.returncode, proxy.requests) == (2, [])
    assert flag.partition("=")[0] in run.stderr and "s3cr3t" not in run.stderr


def test_a_password_in_the_url_is_not_shown(fuseki):
    with Proxy(fuseki, basic) as proxy:
        run = sparqal("--endpoint", proxy.url.replace("//", "//reader:hunter2@"), source=REACH)
    assert run.returncode == 3
    assert "hunter2" not in run.stderr


@pytest.mark.parametrize(
    ("env", "flags"), [(PASSWORD, ["--auth", "basic"]), *(m[1:] for m in METHODS[1:])]
)
def test_a_redirect_takes_no_secret_along(fuseki, env, flags):
    fuseki.load(CHAIN)
    with (
        Proxy(fuseki) as other,
        Proxy(fuseki, lambda r: r.reply(307, {"Location": other.url})) as first,
    ):
        run = sparqal(*first.flags, *flags, "--header", "X-Key: 1", source=REACH, env=env)
    assert output(run) == REACHED
    assert all("Authorization" in request.headers for request in first.requests)
    for request in other.requests:
        assert not {"Authorization", "X-Amz-Security-Token", "X-Key"} & set(request.headers)


def test_tls_is_verified(fuseki, tmp_path):
    fuseki.load(CHAIN)
    pem = tmp_path / "own.pem"
    command = [
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-days",
        "1",
        "-subj",
        "/CN=test",
        "-addext",
    ]
    names = ["subjectAltName=IP:127.0.0.1", "-keyout", pem, "-out", pem]
    subprocess.run([*command, *names], check=True, capture_output=True)
    with Proxy(fuseki, certificate=pem) as proxy:
        untrusted = sparqal(*proxy.flags, source=REACH)
        misnamed = proxy.url.replace("127.0.0.1", "localhost")
        assert sparqal("--endpoint", misnamed, "--cacert", pem, source=REACH).returncode == 3
        assert untrusted.returncode == 3 and proxy.requests == []
        assert "--cacert" in untrusted.stderr
        assert output(sparqal(*proxy.flags, "--cacert", pem, source=REACH)) == REACHED
