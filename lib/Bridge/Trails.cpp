// A record is `[counters, states, transitions]`, and a transition is
// `[[from, to], guard, update, choices]`. That of an origin also has its line,
// its column and whether it multiplies after `to`. The last two transitions of
// an origin are loops whose guards are `init` and `target`.

#include "cprog/Bridge/Trails.h"

#include "cprog/Bridge/Bridge.h"

using namespace mlir;
using namespace cprog;

static Attribute encode(const System &record, bool hasPlaces, Operation *op) {
  Builder builder(op);
  auto namesOf = [&](const auto &members) {
    return builder.getStrArrayAttr(llvm::map_to_vector(
        members, [](auto &member) { return StringRef(member.name); }));
  };
  SmallVector<Attribute> transitions;
  for (const Transition &t : record.transitions) {
    SmallVector<int64_t> numbers = {t.from, t.to};
    if (hasPlaces)
      numbers.append({t.place.line, t.place.column, t.multiplies});
    transitions.push_back(builder.getArrayAttr(
        {builder.getDenseI64ArrayAttr(numbers),
         builder.getAttr<vass::ConditionAttr>(t.step.guard, t.inputs),
         builder.getAttr<vass::UpdateAttr>(t.step.update, t.inputs),
         vass::TransitionOp::encodeChoices(op->getContext(), t.choices)}));
  }
  return builder.getArrayAttr({namesOf(record.counters), namesOf(record.states),
                               builder.getArrayAttr(transitions)});
}

void cprog::addToTrail(vass::SystemOp op, StringRef trail,
                       const System &record) {
  SmallVector<Attribute> records;
  if (auto earlier = op->getAttrOfType<ArrayAttr>(trail))
    llvm::append_range(records, earlier);
  records.push_back(encode(record, /*hasPlaces=*/false, op));
  op->setDiscardableAttr(trail, ArrayAttr::get(op.getContext(), records));
}

void cprog::markOrigin(vass::SystemOp op, System system) {
  system.transitions.push_back({system.start, system.start, {system.init}});
  system.transitions.push_back({system.end, system.end, {system.target}});
  op->setDiscardableAttr(originMark, encode(system, /*hasPlaces=*/true, op));
}

/// The members of an array, if they have these types.
template <typename... Members>
static std::optional<std::tuple<Members...>> unpack(Attribute attr) {
  auto array = dyn_cast<ArrayAttr>(attr);
  if (!array || array.size() != sizeof...(Members))
    return std::nullopt;
  const Attribute *next = array.begin();
  std::tuple<Members...> members{dyn_cast<Members>(*next++)...};
  bool fits =
      std::apply([](auto... member) { return (member && ...); }, members);
  return fits ? std::optional(members) : std::nullopt;
}

static bool fitsIn(const Transition &t, const System &record) {
  bool fits = true;
  size_t known = 0;
  auto check = [&](unsigned v) {
    fits &= isInput(v) ? v - firstInput < known : v < record.dimension();
  };
  for (const Input &input : t.inputs) {
    input.forEachVariable(check);
    fits &= input.isFree() || (!input.isProduct() && input.right.isConstant() &&
                               input.divisor().sign() > 0);
    ++known;
  }
  t.step.guard.forEachVariable(check);
  t.step.update.forEachVariable(check);
  for (const Choice &choice : t.choices)
    fits &= choice.kind != Choice::Kind::Input ||
            (choice.index < known && t.inputs[choice.index].isFree());
  return fits && std::max(t.from, t.to) < record.states.size() &&
         (t.step.update.isIdentity() ||
          !isInput(t.step.update.rows().back().counter));
}

static std::optional<System> readRecord(Attribute attr, bool hasPlaces) {
  auto parts = unpack<ArrayAttr, ArrayAttr, ArrayAttr>(attr);
  if (!parts)
    return std::nullopt;
  auto [counters, states, transitions] = *parts;
  if (states.empty() ||
      !llvm::all_of(llvm::concat<const Attribute>(counters, states),
                    llvm::IsaPred<StringAttr>))
    return std::nullopt;
  System record;
  for (StringRef name : counters.getAsValueRange<StringAttr>())
    record.addCounter(name.str());
  for (StringRef name : states.getAsValueRange<StringAttr>())
    record.addState(name.str());
  for (Attribute entry : transitions) {
    auto fields = unpack<DenseI64ArrayAttr, vass::ConditionAttr,
                         vass::UpdateAttr, DenseI32ArrayAttr>(entry);
    if (!fields || std::get<0>(*fields).size() != (hasPlaces ? 5 : 2))
      return std::nullopt;
    auto [ends, guard, update, choices] = *fields;
    record.transitions.push_back(
        {.from = static_cast<unsigned>(ends[0]),
         .to = static_cast<unsigned>(ends[1]),
         .step = {guard.getValue(), update.getValue()},
         .choices =
             ArrayRef<Choice>(vass::TransitionOp::decodeChoices(choices)),
         .inputs = guard.getInputs()});
    Transition &t = record.transitions.back();
    if (hasPlaces) {
      t.place = {static_cast<unsigned>(ends[2]),
                 static_cast<unsigned>(ends[3])};
      t.multiplies = ends[4] != 0;
    }
    if (!fitsIn(t, record))
      return std::nullopt;
  }
  return record;
}

FailureOr<std::vector<System>> cprog::readTrail(vass::SystemOp op,
                                                StringRef trail) {
  std::vector<System> records;
  if (auto entries = op->getAttrOfType<ArrayAttr>(trail)) {
    for (Attribute entry : entries) {
      std::optional<System> record = readRecord(entry, /*hasPlaces=*/false);
      if (!record || (trail == runTrail && !RunRecord::isValid(*record)))
        return emitError(op.getLoc()) << "'" << trail << "' is damaged";
      records.push_back(std::move(*record));
    }
  }
  return records;
}

FailureOr<std::optional<System>> cprog::readOrigin(vass::SystemOp op) {
  Attribute attr = op->getDiscardableAttr(originMark);
  if (!attr)
    return std::optional<System>();
  std::optional<System> origin = readRecord(attr, /*hasPlaces=*/true);
  if (!origin || origin->transitions.size() < 2 ||
      llvm::any_of(ArrayRef(origin->transitions).take_back(2),
                   [](const Transition &t) { return !t.inputs.empty(); }))
    return emitError(op.getLoc()) << "'" << originMark << "' is damaged";
  for (auto [state, condition] : {std::tie(origin->end, origin->target),
                                  std::tie(origin->start, origin->init)}) {
    state = origin->transitions.back().from;
    condition = std::move(origin->transitions.back().step.guard);
    origin->transitions.pop_back();
  }
  return origin;
}

void InvariantTracker::write(const System &system) {
  Attribute origin = op->getDiscardableAttr(originMark);
  writeSystem(system, op);
  if (origin)
    op->setDiscardableAttr(originMark, origin);
  if (earlier)
    op->setDiscardableAttr(invariantTrail, earlier);
  for (const InvariantRecord &record : records)
    if (!record.system.transitions.empty())
      addToTrail(op, invariantTrail, record.system);
}
