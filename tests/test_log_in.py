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
        assert output(sparqal(*first.flags, *flags, source=REACH, env=env)) == REACHED
    assert all("Authorization" in request.headers for request in first.requests)
    for request in other.requests:
        assert "Authorization" not in request.headers
        assert "X-Amz-Security-Token" not in request.headers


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
