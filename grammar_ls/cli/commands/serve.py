"""`grammar-ls serve`: the language server."""

import click


@click.command("serve")
@click.option("--stdio", is_flag=True, help="Use standard input and output. This is the default.")
@click.option(
    "--clientProcessId", "editor", type=int, metavar="PID", help="End when this process ends."
)
def command(stdio: bool, editor: int | None) -> int:
    """Run the language server."""
    # Only this command pays for importing the protocol.
    from grammar_ls.server.main import serve

    return serve(editor)
