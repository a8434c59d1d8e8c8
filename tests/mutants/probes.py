"""Coverage by a probe before each statement. Unlike a tracer, it is fast and sees subprocesses."""

import ast
from functools import cache

from tests.mutants.mutant import ROOT, files_in_scope, lines_of, module_of


def _statement(file, node):
    """Named by its text, so that coverage stays of use after an edit."""
    function, text = lines_of(file)[node.lineno - 1]
    return file, function, text.strip()


def statement_at(file, line):
    """The innermost statement that holds the line."""
    holding = [
        node
        for node in ast.walk(ast.parse((ROOT / file).read_text()))
        if isinstance(node, ast.stmt)
        and min(part.lineno for part in [node, *getattr(node, "decorator_list", [])]) <= line
        and line <= node.end_lineno
    ]
    return _statement(file, holding[-1])


@cache
def probed():
    """The code of each module in scope, and the statement that each probe stands before."""
    codes, statements = {}, []
    for file in files_in_scope():
        tree = ast.parse((ROOT / file).read_text())
        for node in list(ast.walk(tree)):
            for field in "body", "orelse", "finalbody":
                if isinstance(block := getattr(node, field, None), list):
                    block[:] = _with_probes(file, block, statements)
        codes[module_of(file)] = compile(tree, str(ROOT / file), "exec")
    return codes, statements


def _with_probes(file, block, statements):
    probed_block = []
    for node in block:
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if not is_docstring and not isinstance(node, ast.ImportFrom):
            [probe] = ast.parse(f"__probes__[{len(statements)}] = 1").body
            probed_block.append(ast.increment_lineno(probe, node.lineno - 1))
            statements.append(_statement(file, node))
        probed_block.append(node)
    return probed_block


def take(probes):
    """The statements reached since the last call."""
    hits, probes[:] = probes[:], bytes(len(probes))
    return {statement for statement, hit in zip(probed()[1], hits, strict=False) if hit}
