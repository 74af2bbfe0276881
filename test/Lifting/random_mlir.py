"""Random integer functions in MLIR. Lines after `//native` find undefined behaviour."""

from native import UNDEFINED, edgy

WIDTHS = {"i1": 1, "i5": 5, "i8": 8, "i16": 16, "i32": 32, "i64": 64, "i96": 96, "index": 64}
PREDICATES = "eq ne slt sle sgt sge ult ule ugt uge".split()
DIVISIONS = "divsi divui remsi remui floordivsi ceildivsi ceildivui".split()


class Function:
    """`lines` has a tuple (number, value, type) for each probe."""

    def __init__(self, rng, name, kind):
        self.rng, self.name, self.kind = rng, name, kind
        self.lines, self.probes, self.count, self.flagged = [], [], 0, []
        self.values = [("%a", kind), ("%b", kind)]
        self.helpers = [f'memref.global "private" @{name}_total : memref<{kind}> = dense<3>']
        self.lines.append(f"func.func @{name}(%a: {kind}, %b: {kind}) -> {kind} {{")
        self.write_total(self.constant(kind, 3))
        self.block(rng.randint(5, 12), 0)
        if rng.random() < 0.3:
            self.blocks()
        self.probe()
        self.lines += [f"return {self.pick(kind)} : {kind}", "}"]

    def fresh(self):
        self.count += 1
        return f"%v{self.count}"

    def emit(self, text, kind=None, native=False):
        value = self.fresh()
        self.lines.append(f"{'//native ' * native}{value} = {text}")
        if kind:
            self.values.append((value, kind))
        return value

    def constant(self, kind, value=None):
        value = edgy(self.rng, WIDTHS[kind]) if value is None else value
        return self.emit(f"arith.constant {value & 1 if kind == 'i1' else value} : {kind}")

    def pick(self, kind):
        known = [value for value, own in self.values if own == kind]
        if known:
            return known[-1 - min(int(self.rng.expovariate(0.4)), len(known) - 1)]
        value, own = self.rng.choice(self.values)
        return self.cast(value, own, kind)

    def operand(self, kind):
        return self.constant(kind) if self.rng.random() < 0.5 else self.pick(kind)

    def cast(self, value, source, target, sign=None, native=False):
        sign = sign or self.rng.choice("su")
        widths = {**WIDTHS, "i200": 200}
        if source == target:
            return value
        if "index" in (source, target):
            name = "index_cast" + "ui" * (sign == "u")
        else:
            name = "trunci" if widths[target] < widths[source] else f"ext{sign}i"
        return self.emit(f"arith.{name} {value} : {source} to {target}",
                         None if native else target, native)

    def require(self, text):
        self.lines.append(f'//native cf.assert {self.emit(text, native=True)}, "{UNDEFINED}"')

    def small(self, kind, mask):
        return self.emit(f"arith.andi {self.pick(kind)}, {self.constant(kind, mask)} : {kind}")

    def narrow(self, kind):
        """Lifting takes short cuts where it knows that a value has few cases, or one."""
        rng, value = self.rng, self.pick(kind)
        mask = rng.choice([0, 1, 1, 3])
        few = self.small(kind, mask) if mask else self.emit(f"arith.subi {value}, {value} : {kind}")
        offset = self.constant(kind, rng.choice([0, 0, 1, -1, -2, None]))
        self.emit(f"arith.addi {few}, {offset} : {kind}", kind)

    def condition(self):
        kind = self.rng.choice(self.values)[1]
        predicate, a, b = self.rng.choice(PREDICATES), self.pick(kind), self.operand(kind)
        return self.emit(f"index.cmp {predicate}({a}, {b})" if kind == "index"
                         else f"arith.cmpi {predicate}, {a}, {b} : {kind}", "i1")

    def ring(self, kind):
        name = self.rng.choice(["addi", "addi", "subi", "muli", "shli"])
        a, b = self.pick(kind), self.amount(kind) if name == "shli" else self.operand(kind)
        sign = self.rng.choice([None, None, None, "s", "u"])
        flag = f" overflow<n{sign}w>" if sign else ""
        value = self.emit(f"arith.{name} {a}, {b}{flag} : {kind}", kind)
        if sign:
            # A use other than `select` makes its overflow count.
            self.lines.append(f"func.call @use_{kind}({value}) : ({kind}) -> ()")
            wrapped = self.emit(f"arith.{name} {a}, {b} : {kind}", native=True)
            a, b, wrapped = (self.cast(x, kind, "i200", sign, native=True) for x in (a, b, wrapped))
            ideal = self.emit(f"arith.{name} {a}, {b} : i200", native=True)
            self.require(f"arith.cmpi eq, {ideal}, {wrapped} : i200")

    def amount(self, kind):
        if self.rng.random() < 0.3 and kind != "i1":
            return self.small(kind, 3)
        bits = WIDTHS[kind]
        return self.constant(kind, self.rng.choice([self.rng.randrange(bits)] * 3 + [bits - 1]))

    def divide(self, kind):
        name, a, b = self.rng.choice(DIVISIONS), self.pick(kind), self.operand(kind)
        self.require(f"arith.cmpi ne, {b}, {self.constant(kind, 0)} : {kind}")
        if name.endswith("si"):
            lowest = self.constant(kind, -1 << WIDTHS[kind] - 1)
            first = self.emit(f"arith.cmpi ne, {a}, {lowest} : {kind}")
            second = self.emit(f"arith.cmpi ne, {b}, {self.constant(kind, -1)} : {kind}")
            if name == "remsi":
                # Its value is 0 there, but its lowering traps.
                fits = self.emit(f"arith.ori {first}, {second} : i1")
                b = self.emit(f"arith.select {fits}, {b}, {self.constant(kind, 1)} : {kind}")
            else:
                self.require(f"arith.ori {first}, {second} : i1")
        # The lowering of `index.ceildivs` and `index.floordivs` traps on some defined quotients.
        is_index = kind == "index" and name not in ("floordivsi", "ceildivsi")
        self.emit(f"index.{name[:-1]} {a}, {b}" if is_index else f"arith.{name} {a}, {b} : {kind}", kind)

    def arithmetic(self):
        rng = self.rng
        kind = rng.choice([self.kind, self.kind, rng.choice(self.values)[1]])
        form = rng.randrange(14)
        if rng.random() < 0.2:
            self.narrow(kind)
        if form < 4:
            self.ring(kind)
        elif form < 6 and kind != "i1":
            self.divide(kind)
        elif form < 8:
            name = rng.choice("andi ori xori minsi minui maxsi maxui".split())
            self.emit(f"arith.{name} {self.pick(kind)}, {self.operand(kind)} : {kind}", kind)
        elif form == 8:
            name = rng.choice(["shrsi", "shrui"])
            self.emit(f"arith.{name} {self.pick(kind)}, {self.amount(kind)} : {kind}", kind)
        elif form == 9:
            test = self.condition()
            self.emit(f"arith.select {test}, {self.pick(kind)}, {self.operand(kind)} : {kind}", kind)
        elif form == 10:
            self.affine()
        elif form == 11 and kind not in ("i1", "index"):
            self.extended(kind)
        else:
            other = rng.choice(list(WIDTHS))
            self.cast(self.cast(self.pick(kind), kind, other), other, self.kind)

    def extended(self, kind):
        name = self.rng.choice(["addui", "mulsi", "mului"])
        text = f"arith.{name}_extended {self.pick(kind)}, {self.operand(kind)} : {kind}"
        low, high = self.fresh(), self.fresh()
        self.lines.append(f"{low}, {high} = {text}{', i1' * (name == 'addui')}")
        self.values += [(low, kind), (high, "i1" if name == "addui" else kind)]

    def affine(self):
        rng = self.rng
        a, b = (self.cast(self.pick("i8"), "i8", "index") for _ in "ab")
        results = [f"({rng.randint(-4, 4)} * d0 + d1 - {rng.randint(0, 9)}) "
                   f"{rng.choice(['floordiv', 'ceildiv', 'mod', '*'])} {rng.randint(1, 9)}"
                   for _ in "ab"]
        name = rng.choice(["apply", "min", "max"])
        results = ", ".join(results[:1 if name == "apply" else 2])
        value = self.emit(f"affine.{name} affine_map<(d0, d1) -> ({results})>({a}, {b})")
        self.cast(value, "index", self.kind)

    def probe(self):
        if len(self.probes) < 5:
            value, kind = self.values[-1] if self.rng.random() < 0.7 else self.rng.choice(self.values)
            self.probes.append(kind)
            self.lines.append((len(self.probes) - 1, value, kind))

    def nested(self, depth, arguments, ending):
        outer = self.values
        self.values = outer + arguments
        self.block(self.rng.randint(1, 4), depth + 1)
        self.lines.append(ending())
        self.values = outer

    def yields(self, count, keyword="scf.yield"):
        return lambda: (f"{keyword} {', '.join(self.pick(self.kind) for _ in range(count))} : "
                        f"{', '.join([self.kind] * count)}")

    def results(self, text):
        first, second = self.fresh(), self.fresh()
        self.lines.append(f"{first}, {second} = {text} {{")
        return [(first, self.kind), (second, self.kind)]

    def branch(self, depth):
        kind = self.kind
        if self.rng.random() < 0.7:
            results = self.results(f"scf.if {self.condition()} -> ({kind}, {kind})")
            heads = ["} else {"]
        else:
            flag = self.cast(self.small("i8", 7), "i8", "index")
            results = self.results(f"scf.index_switch {flag} -> {kind}, {kind} case 1")
            heads = ["} case 6 {", "} default {"]
        for head in heads + ["}"]:
            self.nested(depth, [], self.yields(2))
            self.lines.append(head)
        self.values += results

    def loop(self, depth):
        kind, rng = self.kind, self.rng
        counter = rng.choice(["i8", "index"])
        lower, upper = self.small(counter, 3), self.small(counter, 15)
        step = self.constant(counter, rng.randint(1, 3))
        i, x, y = self.fresh(), self.fresh(), self.fresh()
        first, second = self.pick(kind), self.operand(kind)
        if rng.random() < 0.7:
            results = self.results(f"scf.for {i} = {lower} to {upper} step {step} iter_args("
                                   f"{x} = {first}, {y} = {second}) -> ({kind}, {kind}) : {counter}")
            self.nested(depth, [(i, counter), (x, kind), (y, kind)], self.yields(2))
        else:
            kinds, results = f"{counter}, {kind}", [(self.fresh(), counter), (self.fresh(), kind)]
            self.lines.append(f"{results[0][0]}, {results[1][0]} = scf.while "
                              f"({i} = {lower}, {x} = {first}) : ({kinds}) -> ({kinds}) {{")
            more = self.emit(f"arith.cmpi ult, {i}, {upper} : {counter}")
            j = self.fresh()
            self.lines += [f"scf.condition({more}) {i}, {x} : {kinds}", "} do {",
                           f"^body({j}: {counter}, {y}: {kind}):"]
            after = self.emit(f"arith.addi {j}, {step} : {counter}")
            self.nested(depth, [(j, counter), (y, kind)],
                        lambda: f"scf.yield {after}, {self.pick(kind)} : {kinds}")
        self.lines.append("}")
        self.values += results

    def blocks(self):
        """A loop of blocks, which swaps its arguments, and a switch."""
        kind = self.kind
        kinds = f"i8, {kind}, {kind}"
        rounds = self.small("i8", 7)
        self.lines += [f"cf.br ^head({rounds}, {self.pick(kind)}, {self.operand(kind)} : {kinds})",
                       f"^head(%left: i8, %x: {kind}, %y: {kind}):"]
        self.values += [("%x", kind), ("%y", kind)]
        less = self.emit(f"arith.subi %left, {self.constant('i8', 1)} : i8")
        self.lines += [f"cf.switch %left : i8, [default: ^body, 0: ^done(%x : {kind}), "
                       f"2: ^head({less}, %y, %x : {kinds})]", "^body:"]
        self.nested(1, [], lambda: f"cf.cond_br {self.condition()}, "
                    f"^head({less}, {self.pick(kind)}, %x : {kinds}), ^done({self.pick(kind)} : {kind})")
        self.lines.append(f"^done(%last: {kind}):")
        self.values.append(("%last", kind))

    def total(self):
        return self.emit(f"memref.get_global @{self.name}_total : memref<{self.kind}>")

    def write_total(self, value):
        self.lines.append(f"memref.store {value}, {self.total()}[] : memref<{self.kind}>")

    def call(self, depth):
        kind, name = self.kind, f"@{self.name}_{len(self.helpers)}_{self.count}"
        outer, self.lines = (self.lines, self.values), []
        self.values = []
        self.lines.append(f"func.func private {name}(%p: {kind}, %q: {kind}) -> {kind} {{")
        self.nested(depth + 1, [("%p", kind), ("%q", kind)], self.yields(1, "return"))
        self.helpers += self.lines + ["}"]
        self.lines, self.values = outer
        for _ in range(self.rng.randint(1, 2)):
            arguments = f"{self.pick(kind)}, {self.operand(kind)}"
            self.emit(f"func.call {name}({arguments}) : ({kind}, {kind}) -> {kind}", kind)

    def block(self, length, depth):
        for _ in range(length):
            form = self.rng.randrange(20)
            if form < 3 and depth < 2:
                [self.branch, self.loop, self.rng.choice([self.branch, self.call])][form](depth)
            elif form == 3:
                self.write_total(self.pick(self.kind))
            elif form == 4:
                self.emit(f"memref.load {self.total()}[] : memref<{self.kind}>", self.kind)
            else:
                self.arithmetic()
                if self.rng.random() < 0.25:
                    self.probe()
