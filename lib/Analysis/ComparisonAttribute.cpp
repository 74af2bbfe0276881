#include "ComparisonAttribute.h"
#include "Evidence.h"

using namespace mlir;
using namespace cprog;
using Difference = Comparison::Difference;

static constexpr StringRef comparisonName = "cprog.comparison";

static void addProof(Fields &fields, StringRef name,
                     const std::optional<Comparison::Proof> &proof) {
  if (!proof)
    return;
  Fields entry(fields.getContext());
  entry.addText("why", proof->why);
  addLoops(entry, proof->loops);
  fields.add(name, entry.build());
}

static std::optional<Comparison::Proof> readProof(const Fields &fields,
                                                  StringRef name) {
  auto attr = fields.get<DictionaryAttr>(name);
  if (!attr)
    return std::nullopt;
  return Comparison::Proof{Fields(attr).text("why"), readLoops(Fields(attr))};
}

static DictionaryAttr encodeCause(const Cause &cause, MLIRContext *context) {
  Fields fields(context);
  fields.addText("kind", nameOf(cause.kind));
  fields.addText("why", cause.sentence);
  SmallVector<Attribute> remarks;
  for (const auto &[at, text] : cause.remarks) {
    Fields remark(context);
    remark.addPlace("at", at);
    remark.addText("text", text);
    remarks.push_back(remark.build());
  }
  fields.add("remarks", ArrayAttr::get(context, remarks));
  return fields.build();
}

/// The first of the values whose name is `name`, and else the first of all.
template <typename Enum>
static Enum named(StringRef name, std::initializer_list<Enum> values) {
  const Enum *found =
      llvm::find_if(values, [&](Enum value) { return nameOf(value) == name; });
  return *(found == values.end() ? values.begin() : found);
}

static Cause decodeCause(const Fields &fields) {
  using enum Cause::Kind;
  Cause cause{named(fields.text("kind"),
                    {Unknown, Init, OtherEnd, Target, Blocks, Endless}),
              fields.text("why")};
  for (DictionaryAttr attr : fields.list<DictionaryAttr>("remarks"))
    cause.remarks.push_back({Fields(attr).place("at").value_or(Place()),
                             Fields(attr).text("text")});
  return cause;
}

void cprog::attachComparison(const SourceComparison &comparison,
                             Operation *subject) {
  MLIRContext *context = subject->getContext();
  Fields fields(context);
  fields.addText("verdict", nameOf(comparison.verdict));
  fields.addText("difference", nameOf(comparison.difference));
  fields.addText("reason", comparison.reason);
  fields.addNumber("tested", static_cast<int64_t>(comparison.tested));
  addProof(fields, "sound", comparison.sound);
  addProof(fields, "complete", comparison.complete);
  SmallVector<Attribute> values;
  for (auto [name, value] : llvm::zip(comparison.unknowns, comparison.values)) {
    Fields entry(context);
    entry.addText("unknown", name);
    entry.addNumber("value", value);
    values.push_back(entry.build());
  }
  if (comparison.verdict == Verdict::Different)
    fields.add("values", ArrayAttr::get(context, values));
  if (comparison.difference == Difference::Extra)
    addRun(fields, comparison.run);
  if (comparison.difference == Difference::Missing)
    fields.add("cause", encodeCause(comparison.cause, context));
  addCertificate(fields, comparison.certificate);
  subject->setDiscardableAttr(comparisonName, fields.build());
}

std::optional<SourceComparison> cprog::readComparison(Operation *subject) {
  auto attr = subject->getAttrOfType<DictionaryAttr>(comparisonName);
  if (!attr)
    return std::nullopt;
  Fields fields(attr);
  SourceComparison comparison;
  comparison.verdict =
      named(fields.text("verdict"),
            {Verdict::Unknown, Verdict::Equivalent, Verdict::Different});
  comparison.difference =
      named(fields.text("difference"),
            {Difference::None, Difference::Extra, Difference::Missing});
  comparison.reason = fields.text("reason");
  if (StringRef(fields.text("tested")).getAsInteger(10, comparison.tested))
    comparison.tested = 0;
  comparison.sound = readProof(fields, "sound");
  comparison.complete = readProof(fields, "complete");
  for (DictionaryAttr entry : fields.list<DictionaryAttr>("values")) {
    comparison.unknowns.push_back(Fields(entry).text("unknown"));
    comparison.values.push_back(Fields(entry).number("value").value_or(0));
  }
  readRun(fields, comparison.run);
  if (auto cause = fields.get<DictionaryAttr>("cause"))
    comparison.cause = decodeCause(Fields(cause));
  comparison.certificate = readCertificate(fields);
  return comparison;
}
