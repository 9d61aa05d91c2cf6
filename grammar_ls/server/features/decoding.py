"""The request that turns a file's bytes into text, for an editor that cannot guess an encoding."""

import asyncio
from base64 import b64decode
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.server.core.grammar_server import GrammarServer, RequestFailedError
from grammar_ls.syntax.encoding import DecodingError, decode


async def on_decode(server: GrammarServer, params: Any) -> dict[str, object]:
    try:
        data = b64decode(params.bytes, validate=True)
    except AttributeError, TypeError, ValueError:
        raise JsonRpcInvalidParams("`bytes` must be a string in base64") from None
    try:
        found = await asyncio.to_thread(decode, data)
    except DecodingError as error:
        raise RequestFailedError(str(error)) from None
    return {"text": found.text, "encoding": found.encoding, "isDamaged": found.is_damaged}
