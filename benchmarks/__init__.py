"""Speed and memory, measured beside other tools. docs/performance.md has the method."""
