"""Where pygls's protocol is bent: the errors that LSP specifies, and no copies of documents."""

import logging
from collections.abc import Generator
from json import JSONDecodeError
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol, lsp_method

_Errors = types.ErrorCodes
_log = logging.getLogger(__name__)


class StrictProtocol(LanguageServerProtocol):
    def structure_message(self, data: dict[str, Any]) -> Any:
        # pygls would raise here, inside the JSON parser, and leave the request unanswered.
        return data

    def handle_message(self, message: Any) -> None:
        data = message if isinstance(message, dict) else {}
        if refusal := self._refusal(data):
            self._refuse(data, *refusal)
            return
        try:
            structured = super().structure_message(data)
        except JsonRpcException:
            self._refuse(data, _Errors.InvalidParams, "The parameters are malformed.")
        else:
            super().handle_message(structured)

    def notify_plainly(self, method: str, params: dict[str, Any]) -> None:
        """Sends data that is JSON already. Making and converting typed objects takes far longer."""
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    def send_error(self, request: Any, code: types.ErrorCodes, reason: str) -> None:
        error = {"code": code.value, "message": reason}
        self._send_data({"jsonrpc": self.VERSION, "id": request, "error": error})

    def _refusal(self, data: dict[str, Any]) -> tuple[types.ErrorCodes, str] | None:
        method = data.get("method")
        if data.get("jsonrpc") != self.VERSION or not (isinstance(method, str) or _is_reply(data)):
            return _Errors.InvalidRequest, "This is not a JSON-RPC 2.0 message."
        if method in (None, types.EXIT):
            return None
        if self._shutdown:
            return _Errors.InvalidRequest, "The server has been shut down."
        if self._workspace is None and method != types.INITIALIZE:
            return _Errors.ServerNotInitialized, "Send `initialize` first."
        if self._workspace is not None and method == types.INITIALIZE:
            return _Errors.InvalidRequest, "The server is initialized already."
        return None

    def _refuse(self, data: dict[str, Any], code: types.ErrorCodes, reason: str) -> None:
        is_notification = "id" not in data and isinstance(data.get("method"), str)
        if is_notification or _is_reply(data):
            _log.warning("Dropped %s: %s", data.get("method", "a response"), reason)
        else:
            self.send_error(data.get("id"), code, reason)

    def _pass_on(self, method: str, params: object) -> Generator[Any, Any]:
        yield self.fm.features[method], (params,), None

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: object) -> Generator[Any, Any]:
        yield from self._pass_on(types.TEXT_DOCUMENT_DID_OPEN, params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: object) -> Generator[Any, Any]:
        yield from self._pass_on(types.TEXT_DOCUMENT_DID_CHANGE, params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: object) -> Generator[Any, Any]:
        yield from self._pass_on(types.TEXT_DOCUMENT_DID_CLOSE, params)


def _is_reply(data: dict[str, Any]) -> bool:
    return "method" not in data and "id" in data and ("result" in data or "error" in data)


def is_bad_json(error: BaseException | None) -> bool:
    return isinstance(error, JSONDecodeError | UnicodeDecodeError)


def is_worth_logging(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for each refusal, though the client has been told the reason."""
    error = record.exc_info[1] if record.exc_info else None
    is_refusal = isinstance(error, JsonRpcException) or is_bad_json(error)
    return not is_refusal and not str(record.msg).startswith("Unable to deserialize")
