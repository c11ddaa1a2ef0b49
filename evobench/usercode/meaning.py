"""What a Python file means: all but its comments, its layout and its unused functions."""

import ast
from typing import Any

# With one of these a file can reach its functions, or its own text, without naming them.
_REFLECTIVE = {"globals", "locals", "vars", "eval", "exec", "modules", "inspect", "__globals__"}
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def meaning(source: bytes, entry: str | None = None) -> bytes:
    """Return what the source means, in bytes that are the same on every version of Python.

    With `entry`, the file is used for that name alone, and functions that it does not need are left
    out.
    """
    tree = ast.parse(source)
    words = _words(tree)
    if not words & {"__doc__", *_REFLECTIVE}:
        for node in ast.walk(tree):
            if isinstance(node, _DOCUMENTED) and ast.get_docstring(node) is not None:
                node.body = node.body[1:]
    if entry and not words & _REFLECTIVE:
        may_run_itself = bool(words & {"__file__", "subprocess", "system"})
        body = [node for node in tree.body if may_run_itself or not _is_main_block(node)]
        tree.body = _needed(body, entry)
    return repr(_plain(tree)).encode(errors="backslashreplace")


def _words(tree: ast.AST) -> set[str]:
    found = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            found.add(node.id)
        elif isinstance(node, ast.Attribute):
            found.add(node.attr)
        elif isinstance(node, ast.alias):
            found.add(node.name)
    return found


def _is_main_block(node: ast.stmt) -> bool:
    return (
        isinstance(node, ast.If)
        and not node.orelse
        and ast.unparse(node.test) == "__name__ == '__main__'"
    )


def _is_jit(node: ast.expr) -> bool:
    called = node.func if isinstance(node, ast.Call) else node
    return ast.unparse(called) in ("jit", "njit", "numba.jit", "numba.njit", "nb.jit", "nb.njit")


def _only_defines(node: ast.stmt) -> str | None:
    """Return the name of the function that a statement defines, if it does nothing else."""
    if isinstance(node, ast.FunctionDef) and all(map(_is_jit, node.decorator_list)):
        calls = any(isinstance(part, ast.Call) for part in ast.walk(node.args))
        return None if calls else node.name
    match node:
        case ast.Assign([ast.Name(name)], ast.Call(compiler, [ast.Name()])) if _is_jit(compiler):
            return name
    return None


def _needed(body: list[ast.stmt], entry: str) -> list[ast.stmt]:
    names, kept = {entry}, set[int]()
    while more := [
        place
        for place, node in enumerate(body)
        if place not in kept and _only_defines(node) in (None, *names)
    ]:
        kept.update(more)
        names.update(*(_words(body[place]) for place in more))
    return [body[place] for place in sorted(kept)]


def _plain(node: Any) -> Any:
    """Return a node as plain data. Empty fields are left out, since newer Pythons add some."""
    if isinstance(node, ast.Constant):
        return repr(node.value)
    if isinstance(node, ast.AST):
        fields = [(name, _plain(value)) for name, value in ast.iter_fields(node) if value]
        return type(node).__name__, fields
    if isinstance(node, list):
        return [_plain(item) for item in node]
    return node
