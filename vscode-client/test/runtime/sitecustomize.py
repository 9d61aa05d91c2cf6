"""Takes the limit off all work, so that only a cancellation can end a job that explodes."""

import sys

sys.path.insert(0, "/lib/grammar_ls.zip")

from grammar_ls.base.budget import Budget

start = Budget.__init__
Budget.__init__ = lambda self, _, task: start(self, 10**18, task)
