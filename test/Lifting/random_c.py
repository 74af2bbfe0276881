"""Random C functions on integers, with pointers, structures, calls and gotos."""

from native import edgy

TYPES = ["signed char", "unsigned char", "short", "unsigned short", "int", "int", "unsigned", "unsigned",
         "long", "unsigned long", "_Bool"]


class Program:
    """`lines` has a tuple (number, expression) for each probe."""

    def __init__(self, rng, name, bits):
        self.rng, self.name, self.probes, self.labels = rng, name, 0, 0
        argument = {8: "signed char", 32: "int"}[bits]
        self.lines = [f"static {rng.choice(TYPES)} {name}_total = 5;"]
        self.variables = ["p", "*q", f"{name}_total"]
        self.lines += [f"static int {name}_helper(int p, int *q) {{"]
        self.block(2, 1, ["return p;"], calls=False)
        self.lines += [f"return {self.expression(1)};", "}",
                       f"long {name}({argument} a, {argument} b) {{",
                       f"struct {{ {rng.choice(TYPES)} first; {rng.choice(TYPES)} both[2]; }} s;",
                       f"int x = a; {rng.choice(TYPES)} y = b, z = {edgy(rng, 8)};",
                       f"s.first = a; s.both[1] = 1; {name}_total = 5;"]
        self.variables = ["a", "b", "x", "y", "z", "s.first", "s.both[1]", f"{name}_total"]
        self.block(rng.randint(3, 7), 0, ["return 1;"])
        self.probe()
        self.lines += ["return x;", "}"]

    def constant(self):
        return f"({edgy(self.rng, self.rng.choice([4, 8, 32]))})" if self.rng.random() < 0.8 else "3u"

    def expression(self, depth):
        rng = self.rng
        if depth == 0:
            return rng.choice(self.variables)
        a, b, form = self.expression(depth - 1), self.operand(rng.randrange(depth)), rng.randrange(14)
        if form < 4:
            return f"({a} {rng.choice('+-')} {b})"
        if form < 7:
            return f"({a} {rng.choice('*/%&|^')} {self.constant() if rng.random() < 0.85 else b})"
        if form == 7:
            if rng.random() < 0.2:
                return rng.choice([f"((long){a} >> 63)", f"((unsigned long){a} << 63)"])
            if rng.random() < 0.6:
                return f"({a} >> {rng.randrange(8)})"
            return f"((unsigned){a} << ({self.expression(0)} & 3))"
        if form == 8:
            return f"({self.condition(depth - 1)} ? {a} : {b})"
        if form == 9:
            return self.condition(depth - 1)
        return f"({rng.choice(['-', '~', '!', f'({rng.choice(TYPES)})', '', ''])} {a})"

    def operand(self, depth):
        """Never beside another constant, since clang folds their overflow away."""
        return self.constant() if self.rng.random() < 0.3 else self.expression(depth)

    def condition(self, depth):
        rng = self.rng
        if depth > 0 and rng.random() < 0.5:
            return f"({self.condition(depth - 1)} {rng.choice(['&&', '||'])} {self.condition(depth)})"
        return f"({self.expression(depth)} {rng.choice('< <= > >= == !='.split())} {self.operand(0)})"

    def probe(self):
        if self.probes < 4:
            self.lines.append((self.probes, self.expression(self.rng.randrange(2))))
            self.probes += 1

    def block(self, length, depth, exits, calls=True):
        rng = self.rng

        def inner(head, tail="}", more=()):
            self.lines.append(head)
            self.block(rng.randint(1, 3), depth + 1, exits + list(more), calls)
            self.lines.append(tail)

        for _ in range(length):
            form, target = rng.randrange(0 if depth < 2 else 5, 16), rng.choice(self.variables)
            self.labels += 1
            i = f"i{self.labels}"
            if form < 2:
                inner(f"if {self.condition(1)} {{", "")
                inner("} else {")
            elif form == 2:
                inner(f"for (int {i} = 0; {i} < ({self.expression(0)} & 7); {i}++) {{",
                      more=["break;", "continue;"])
            elif form == 3:
                inner(f"switch ({self.expression(0)} % 3) {{ case -1: case 1:;", "", ["break;"])
                inner("default:;", "break;")
                inner("case 2:;")
            elif form == 4:
                inner(f"unsigned char {i} = {self.expression(0)} & 3; if {self.condition(0)} goto in{i};"
                      f" while ({i}-- > 0) {{", "")
                inner(f"in{i}:;")
            elif form == 5:
                self.lines.append(f"if {self.condition(1)} {rng.choice(exits)}")
            elif form == 6 and calls:
                self.lines.append(f"y = {self.name}_helper({self.expression(1)}, &x);")
            elif form == 7:
                self.lines.append(f"({target}){rng.choice(['++', '--'])};")
            elif form == 8:
                builtin = f"__builtin_{rng.choice(['add', 'sub', 'mul'])}_overflow"
                self.lines.append(f"{{ short r; if ({builtin}((short){self.expression(0)}, "
                                  f"(short){self.constant()}, &r)) r = 0; {target} = r; }}")
            elif form < 14:
                operator = rng.choice(["=", "=", "+=", "-="])
                self.lines.append(f"{target} {operator} {self.expression(rng.randint(1, 2))};")
            else:
                self.probe()
