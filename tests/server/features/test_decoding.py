from base64 import b64encode

import pytest
from pygls.exceptions import JsonRpcException


async def test_bytes_are_read_as_the_command_line_reads_them(editor):
    client = editor.open("").client

    def ask(value):
        return client.protocol.send_request_async("grammar-ls/decode", {"bytes": value})

    found = await ask(b64encode("表达式 → 项".encode("gbk")).decode())
    assert (found.text, found.encoding, found.isDamaged) == ("表达式 → 项", "gbk", False)
    found = await ask(b64encode("S → ε | α".encode() + b"\xff").decode())
    assert (found.text, found.isDamaged) == ("S → ε | α\ufffd", True)
    with pytest.raises(JsonRpcException, match="binary file"):
        await ask(b64encode(bytes(range(256))).decode())
    for malformed in ("S -> a", 7):
        with pytest.raises(JsonRpcException, match="base64"):
            await ask(malformed)
