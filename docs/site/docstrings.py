"""Makes mkdocstrings show what `help()` shows, where the source alone does not tell it."""

import inspect
from typing import Any

import griffe

STOCK = "Initialize self."


class AsInHelp(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: Any) -> None:
        self._tidy(pkg)

    def _tidy(self, item: griffe.Object) -> None:
        # Objects such as `limits` and the named bijections get their docstrings at run time.
        is_global = item.is_attribute and item.parent.is_module
        if is_global and item.is_public and isinstance(item.value, griffe.ExprCall):
            made = griffe.dynamic_import(item.path)
            text = inspect.getdoc(made) or ""
            untyped = {"warn_missing_types": False}  # an object has no signature to give types
            item.docstring = griffe.Docstring(text, parent=item, parser="google")
            item.docstring.parser_options = untyped
            item.value = item.annotation = None

        # A compiled class has only Python's stock `__init__`. Its stub has the true parameters.
        if item.name == "__init__" and item.docstring and item.docstring.value.startswith(STOCK):
            item.docstring = None
            stub = item.module.filepath.with_name(f"{item.module.name}.pyi")
            declared = griffe.visit(item.module.name, stub, stub.read_text("utf-8"))
            declared_class = declared.members.get(item.parent.name)
            if declared_class is not None and "__init__" in declared_class.members:
                item.parameters = declared_class["__init__"].parameters

        # A class that is made by `__new__` shows the parameters of that.
        if item.is_class and "__new__" in item.members and "__init__" not in item.members:
            parameters = item["__new__"].parameters
            item.set_member("__init__", griffe.Function("__init__", parameters=parameters))

        if item.docstring:
            prose, prompt, example = item.docstring.value.partition(">>>")
            if prompt:
                item.docstring.value = f"{prose}```pycon\n{prompt}{example}\n```"

        for name, member in list(item.members.items()):
            if member.is_alias:
                continue
            if member.docstring and member.docstring.value.startswith("This is no attribute"):
                del item.members[name]  # it only answers a wrong guess at a name
            else:
                self._tidy(member)
