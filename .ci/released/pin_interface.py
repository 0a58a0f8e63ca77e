"""Prints Rust that compiles only while the `gantline` crate keeps each public item of a release.

Run it once for a release, on the rustdoc JSON of all its crates. It follows re-exports across them.

    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS='-Z unstable-options --output-format json' cargo doc --no-deps
    python pin_interface.py target/doc | rustfmt --edition 2024 > interface.rs
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Json = Any

HEADER = """\
//! Each public item of the released crate, used as a program may use it. Written by `pin_interface.py`; do not edit.
#![allow(warnings)]
"""
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def variant(tagged: Json) -> tuple[str, Json]:
    """The name and content of one of rustdoc's enums."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


@dataclass
class Crate:
    index: dict[str, Json]
    paths: dict[str, Json]
    root: Json

    def items(self, ids: list[int | None]) -> list[Json]:
        return [self.index[str(id)] for id in ids if str(id) in self.index]

    def identity(self, id: int) -> tuple[str, ...]:
        """The crate and name of an item, which stay the same whichever crate speaks of it."""
        path = self.paths[str(id)]["path"]
        return path[0], path[-1]

    def definition(self, identity: tuple[str, ...]) -> Json:
        ids = (id for id, entry in self.paths.items() if entry["kind"] != "variant" and id in self.index)
        return next(self.index[id] for id in ids if self.identity(int(id)) == identity)


@dataclass
class Printer:
    """Writes types as a user of the library spells them."""

    crate: Crate
    public: dict[tuple[str, ...], str]
    own_type: str = ""
    elided: str = "'_"
    unnameable: set[str] = field(default_factory=set)

    def lifetime(self, name: str | None) -> str:
        return self.elided if name is None or name == "'_" else name

    def path(self, path: Json) -> str:
        parts = self.crate.paths[str(path["id"])]["path"]
        if parts[0] in ("core", "alloc", "std"):
            name = f"std::{parts[1]}::{parts[-1]}"
        elif parts[0].startswith("serde"):
            name = f"serde::{parts[-1]}"
        elif self.crate.identity(path["id"]) in self.public:
            name = self.public[self.crate.identity(path["id"])]
        else:
            self.unnameable.add(parts[-1])
            return "_"
        return name + (self.arguments(path["args"]) if path["args"] else "")

    def arguments(self, arguments: Json) -> str:
        kind, content = variant(arguments)
        if kind == "parenthesized":
            output = f" -> {self.type(content['output'])}" if content["output"] else ""
            return f"({', '.join(map(self.type, content['inputs']))}){output}"
        parts = [self.type(it["type"]) if "type" in it else self.lifetime(it["lifetime"]) for it in content["args"]]
        parts += [f"{it['name']} = {self.type(it['binding']['equality']['type'])}" for it in content["constraints"]]
        return angled(parts)

    def bounds(self, bounds: list[Json]) -> str:
        traits = [self.path(it["trait_bound"]["trait"]) for it in bounds if "trait_bound" in it]
        return " + ".join(traits + [self.lifetime(it["outlives"]) for it in bounds if "outlives" in it])

    def type(self, tagged: Json) -> str:
        match variant(tagged):
            case "generic", "Self":
                return self.own_type
            case (("generic" | "primitive"), name):
                return str(name)
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", it:
                return f"&{self.lifetime(it['lifetime'])} {'mut ' * it['is_mutable']}{self.type(it['type'])}"
            case "tuple", parts:
                return f"({''.join(self.type(part) + ', ' for part in parts)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", it:
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "function_pointer", it:
                inputs = ", ".join(self.type(type) for _, type in it["sig"]["inputs"])
                return f"fn({inputs}) -> {self.type(it['sig']['output']) if it['sig']['output'] else '()'}"
            case "dyn_trait", it:
                return f"(dyn {' + '.join(self.path(bound['trait']) for bound in it['traits'])})"
        raise NotImplementedError(tagged)

    def parameters(self, *generics: Json) -> list[str]:
        """The generic parameters with their bounds, lifetimes first."""
        lifetimes, types = [], []
        for parameter in (parameter for it in generics for parameter in it["params"]):
            kind, content = variant(parameter["kind"])
            if kind == "lifetime":
                lifetimes.append(parameter["name"])
            elif kind == "const":
                types.append(f"const {parameter['name']}: {self.type(content['type'])}")
            elif not content["is_synthetic"]:
                types.append(f"{parameter['name']}: {self.bounds(content['bounds'])}")
        return lifetimes + types


def exports(crates: dict[str, Crate], module: Json, prefix: str) -> Iterator[tuple[str, Crate, Json]]:
    """Each public path with the crate and item that it leads to."""
    top = crates["gantline"]
    for item in top.items(module["inner"]["module"]["items"]):
        kind, content = variant(item["inner"])
        if kind == "module":
            yield from exports(crates, item, f"{prefix}::{item['name']}")
        elif kind == "use":
            identity = top.identity(content["id"])
            yield f"{prefix}::{content['name']}", crates[identity[0]], crates[identity[0]].definition(identity)
        else:
            yield f"{prefix}::{item['name']}", top, item


def pin_function(out: Printer, path: str, function: Json, *outer: Json) -> str:
    """A function of the same signature that hands its arguments on."""
    inputs, output = function["sig"]["inputs"], function["sig"]["output"]
    parameters = out.parameters(*outer, function["generics"])
    types = [out.type(type) for _, type in inputs]
    if inputs and inputs[0][0] == "self" and types[0].startswith("&'_"):
        out.elided = "'this"
        types[0] = types[0].replace("'_", out.elided, 1)
        parameters.insert(0, out.elided)
    returned = out.type(output) if output else "()"
    out.elided = "'_"
    arguments = ", ".join(f"a{number}: {type}" for number, type in enumerate(types))
    call = f"{path}({', '.join(f'a{number}' for number in range(len(types)))})"
    head = f"{'const ' * function['header']['is_const']}fn pin{angled(parameters)}({arguments})"
    return f"{head} -> {returned} {{ {call} }}"


def pin_fields(out: Printer, path: str, item: Json, shape: Json) -> tuple[str, list[str]]:
    """A pattern for a struct or a variant, and statements that hold the fields which it binds."""
    kind, content = variant(shape)
    ids = [] if content is None else content if kind == "tuple" else content["fields"]
    fields = out.crate.items(ids)
    has_private = len(fields) < len(ids) or (isinstance(content, dict) and content["has_stripped_fields"])
    is_open = has_private or "non_exhaustive" in item["attrs"]
    bound = [f"{it['name']}: f{number}" for number, it in enumerate(fields)]
    statements = [f"let _: {out.type(it['inner']['struct_field'])} = f{number};" for number, it in enumerate(fields)]
    if content is None and not is_open:
        return path, []
    if kind == "tuple" and not is_open:
        return f"{path}({', '.join(f'f{number}' for number in range(len(fields)))})", statements
    return f"{path} {{ {', '.join(bound + ['..'] * is_open)} }}", statements


def pin_shape(out: Printer, path: str, item: Json) -> str:
    """A match with no more wildcards than the release demands, so that a part added to a closed type fails too."""
    kind, content = variant(item["inner"])
    if kind == "struct":
        arms = [pin_fields(out, path, item, content["kind"])]
    else:
        variants = out.crate.items(content["variants"])
        arms = [pin_fields(out, f"{path}::{it['name']}", it, it["inner"]["variant"]["kind"]) for it in variants]
        if "non_exhaustive" in item["attrs"]:
            arms.append(("_", []))
    parameters = angled(out.parameters(content["generics"]))
    body = " ".join(f"{pattern} => {{ {' '.join(statements)} }}" for pattern, statements in arms)
    return f"fn pin{parameters}(it: {path}{parameters}) {{ match it {{ {body} }} }}"


def pin_impls(out: Printer, path: str, impls: list[Json]) -> Iterator[str]:
    traits: dict[tuple[str, str], list[str]] = {}
    for impl in impls:
        if impl["blanket_impl"] or impl["is_negative"]:
            continue
        out.own_type = out.type(impl["for"])
        members = out.crate.items(impl["items"])
        if impl["trait"] is None:
            for member in members:
                yield from pin(out, f"{path}::{member['name']}", member, impl["generics"])
        elif impl["trait"]["path"].split("::")[-1] not in UNSTABLE_TRAITS:
            trait = out.path(impl["trait"])
            parameters = angled(out.parameters(impl["generics"]))
            traits.setdefault((parameters, out.own_type), []).append(trait)
            for member in (it for it in members if "assoc_type" in it["inner"]):
                type = out.type(member["inner"]["assoc_type"]["type"])
                yield f"fn pin{parameters}(it: <{out.own_type} as {trait}>::{member['name']}) {{ let _: {type} = it; }}"
    for (parameters, type), names in traits.items():
        yield f"fn pin{parameters}(it: {type}) -> impl {' + '.join(names)} {{ it }}"


def pin(out: Printer, path: str, item: Json, *outer: Json) -> Iterator[str]:
    match variant(item["inner"]):
        case "function", function:
            yield pin_function(out, path, function, *outer)
        case (("constant" | "assoc_const"), constant):
            yield f"const _: {out.type(constant['type'])} = {path};"
        case "type_alias", alias:
            yield f"fn pin(it: {path}) -> {out.type(alias['type'])} {{ it }}"
        case (("struct" | "enum"), content):
            yield pin_shape(out, path, item)
            yield from pin_impls(out, path, [it["inner"]["impl"] for it in out.crate.items(content["impls"])])
        case _:
            raise NotImplementedError(path)


def main(folder: Path) -> None:
    documents = {path.stem: json.loads(path.read_bytes()) for path in folder.glob("*.json")}
    crates = {name: Crate(it["index"], it["paths"], it["index"][str(it["root"])]) for name, it in documents.items()}
    found = sorted(exports(crates, crates["gantline"].root, "gantline"), key=lambda export: export[0])
    public = {crate.identity(item["id"]): path for path, crate, item in found}
    print(HEADER)
    count = 0
    for path, crate, item in found:
        out = Printer(crate, public)
        for text in pin(out, path, item):
            count += 1
            print(text.replace("fn pin", f"fn pin_{count}", 1))
        if out.unnameable:
            print(f"{path} shows types that a user cannot name: {sorted(out.unnameable)}", file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
