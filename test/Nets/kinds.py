"""Seeded random nets. Each family gives a net, and a function that draws a target with its verdict."""

import collections
import functools
import itertools

from net import Net, Transition, exactly


def random_formula(rng, net, depth):
    def some(count):
        return rng.sample(range(count), min(count, rng.choice([1, 1, 1, 2, 3])))
    places = len(net.initial)
    if depth > 0:
        parts = (random_formula(rng, net, rng.randrange(depth)) for _ in range(rng.randint(2, 3)))
        return rng.choice(["and", "and", "or"]), *parts
    atom = rng.choice([("le", rng.randint(1, 3), some(places)), ("le", 1, some(places)),
                       ("le", some(places), some(places)), ("fireable", some(len(net.transitions)))])
    return ("not", atom) if rng.random() < 0.3 else atom


def searched(rng, net):
    markings, is_complete = net.search(3000)

    def draw():
        near = list(rng.choice(markings))
        source = rng.choice([p for p, tokens in enumerate(near) if tokens] or [None])
        if source is not None and rng.random() < 0.6:
            near[source] -= 1
            near[rng.randrange(len(near))] += 1
        covers = "and", ("le", 0, 0), *(("le", n, [p]) for p, n in enumerate(near) if rng.random() < 0.5)
        target = rng.choice([exactly(near), covers, ("deadlock",),
                             *(random_formula(rng, net, depth) for depth in (1, 1, 2, 3))])
        if net.holds(target, net.initial) and rng.random() < 0.9:
            target = "not", target
        is_hit = any(net.holds(target, marking) for marking in markings)
        return target, "reachable" if is_hit else "unreachable" if is_complete else None
    return net, draw


def add_tests(rng, net, chance):
    for t in net.transitions:
        for arcs in (t.reads, t.inhibits):
            if rng.random() < chance:
                arcs[rng.randrange(len(net.initial))] = rng.choice([1, 1, 2])
        if rng.random() < chance / 2:
            t.resets = (rng.randrange(len(net.initial)),)
    return net


def tangle(rng, has_tests=True):
    """Arcs between any nodes. Few transitions give more than they take."""
    places = rng.randint(4, 9)

    def transition():
        takes = rng.randint(1, 3)
        gives = takes + rng.choices([0, -1, 1], [12, 2, 1])[0]
        return Transition(*(collections.Counter(rng.choices(range(places), k=k))
                            for k in (takes, gives)))
    net = Net(tuple(rng.choice([0, 0, 1, 2, 4]) for _ in range(places)),
              [transition() for _ in range(rng.randint(places - 1, 2 * places))])
    return searched(rng, add_tests(rng, net, rng.choice([0, 0.15]) * has_tests))


def processes(rng):
    """Rings with a few short cuts, which take and give back what they share."""
    shared = rng.randint(1, 4)
    initial, transitions = [rng.choice([0, 1, 1, 2]) for _ in range(shared)], []
    for _ in range(rng.randint(2, 4)):
        ring = range(len(initial), len(initial) + rng.randint(3, 7))
        initial += [rng.choice([1, 1, 2])] + [0] * (len(ring) - 1)
        steps = [Transition({a: 1}, {b: 1}) for a, b in zip(ring, [*ring[1:], ring[0]])]
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(shared)
            first, last = sorted(rng.sample(range(len(ring)), 2))
            steps[first].takes[place] = 1
            steps[last].gives[place if rng.random() < 0.7 else rng.randrange(shared)] = 1
        if rng.random() < 0.3:
            steps[0].gives[len(initial)] = steps[1].takes[len(initial)] = 1
            initial.append(rng.choice([0, 0, 1]))
        transitions += steps[:rng.choice([None, None, -1])]
        transitions += [Transition({a: 1}, {b: 1})
                        for a, b in [sorted(rng.sample(ring, 2))] * (rng.random() < 0.4)]
    return searched(rng, add_tests(rng, Net(tuple(initial), transitions), rng.choice([0, 0, 0.06])))


def threads(rng):
    """Every transition moves one token of control, and a thread."""
    states, places = rng.randint(4, 9), rng.randint(3, 5)
    moves = [(a, (a + 1) % states) for a in range(states)]
    moves += [(rng.randrange(states), rng.randrange(states)) for _ in range(states // 2)]
    transitions = [Transition({a: 1, states + rng.choice([0, rng.randrange(places)]): 1},
                              {b: 1, states + rng.randrange(places): 1}) for a, b in moves]
    net = Net((1, *[0] * (states - 1), 9, *rng.choices([0, 1, 2], k=places - 1)), transitions)
    markings, is_complete = net.search(3000)

    def draw():
        place = [rng.randrange(states, states + places)]
        target = "and", ("le", 1, [rng.randrange(states)]), rng.choice(
            [("le", rng.randint(1, 4), place), ("le", place, 1), random_formula(rng, net, 1)])
        is_hit = any(net.holds(target, marking) for marking in markings)
        return target, "reachable" if is_hit else "unreachable" if is_complete else None
    return net, draw


def shifted(formula, net, places, transitions):
    if isinstance(formula, (int, list)):
        return formula if isinstance(formula, int) else [p + places for p in formula]
    kind, *parts = formula
    if kind in ("fireable", "deadlock"):
        atom = "fireable", [t + transitions for t in (parts or [range(len(net.transitions))])[0]]
        return atom if parts else ("not", atom)
    return kind, *(shifted(part, net, places, transitions) for part in parts)


def product(rng):
    """Twelve nets side by side have too many markings, but a search of each tells the verdict."""
    whole, parts = Net((), []), []
    while len(parts) < 12:
        net, draw = processes(rng)
        markings, is_complete = net.search(300)
        if not is_complete or len(markings) < 20:
            continue
        parts.append((net, draw, len(whole.initial), len(whole.transitions)))
        for t in net.transitions:
            arcs = ({p + len(whole.initial): n for p, n in side.items()}
                    for side in (t.takes, t.gives, t.reads, t.inhibits))
            whole.transitions.append(Transition(*arcs, [p + len(whole.initial) for p in t.resets]))
        whole.initial += net.initial

    def draw_all():
        verdict, odd, targets = rng.choice(["reachable", "unreachable"]), rng.randrange(12), []
        for number, (net, draw, *offsets) in enumerate(parts):
            wanted = verdict if number == odd else "reachable"
            target = next(t for t, v in iter(draw, None) if v == wanted)
            targets.append(shifted(target, net, *offsets))
        return ("and", *targets), verdict
    return whole, draw_all


def crowd(rng):
    """A run of about 10^9 firings is planted, and the target is where it ends."""
    places = rng.randint(6, 12)
    transitions = [Transition(*({p: rng.randint(1, 3) for p in rng.sample(range(places), 2)}
                                for _ in range(2))) for _ in range(places)]
    net = Net(tuple(rng.randint(10**8, 10**9) for _ in range(places)), transitions)

    def draw():
        marking = net.initial
        for number in rng.choices(range(places), k=30):
            most = min(marking[p] // n for p, n in transitions[number].takes.items())
            marking = net.repeat([{"choice": number}], rng.randint(0, most // 2), marking)
        return exactly(marking), "reachable"
    return net, draw


def words(rng):
    """Each cell holds a permutation of three things, and neighbours trade a swap. So their product
    stays, which no sum of places shows."""
    cells, group = rng.randint(20, 30), list(itertools.permutations(range(3)))

    def times(a, b):
        return tuple(b[i] for i in a)

    def places(first, *values):
        return {6 * cell + group.index(value): 1 for cell, value in enumerate(values, first)}

    def marking(word):
        return tuple(int(value == other) for value in word for other in group)
    start = rng.choices(group, k=cells)
    net = Net(marking(start), [
        Transition(places(cell, a, b), places(cell, times(a, swap), times(swap, b)))
        for cell in range(cells - 1) for a in group for b in group for swap in group[1:3]])

    def draw():
        word = rng.choices(group, k=cells - 1)
        turn = rng.choice([group[0], group[3]])
        last = next(value for value in group
                    if functools.reduce(times, [*word, value, turn]) == functools.reduce(times, start))
        return exactly(marking([*word, last])), "reachable" if turn == group[0] else "unreachable"
    return net, draw


FAMILIES = {"tangle": tangle, "plain": lambda rng: tangle(rng, has_tests=False), "processes": processes,
            "threads": threads, "product": product, "crowd": crowd, "words": words}
