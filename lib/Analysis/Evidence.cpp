#include "Evidence.h"
#include "RunAttribute.h"

using namespace mlir;
using namespace cprog;

void cprog::addLoops(Fields &fields, ArrayRef<LoopInvariant> loops) {
  Builder builder(fields.getContext());
  SmallVector<Attribute> entries;
  for (const LoopInvariant &loop : loops) {
    Fields entry(fields.getContext());
    entry.addPlace("at", loop.at);
    entry.add("facts", builder.getStrArrayAttr(
                           llvm::to_vector_of<StringRef>(loop.facts)));
    entries.push_back(entry.build());
  }
  if (!entries.empty())
    fields.add("loops", builder.getArrayAttr(entries));
}

std::vector<LoopInvariant> cprog::readLoops(const Fields &fields) {
  std::vector<LoopInvariant> loops;
  for (DictionaryAttr attr : fields.list<DictionaryAttr>("loops")) {
    Fields entry(attr);
    loops.push_back({entry.place("at").value_or(Place())});
    for (StringAttr fact : entry.list<StringAttr>("facts"))
      loops.back().facts.push_back(fact.str());
  }
  return loops;
}

void cprog::addRun(Fields &fields, const SourceAnswer &answer) {
  Fields initial(fields.getContext());
  for (const auto &[name, value] : answer.initial)
    initial.addNumber(name, value);
  fields.add("initial", initial.build());
  fields.add("run", encodeRun(answer.choices, fields.getContext()));
}

void cprog::readRun(const Fields &fields, SourceAnswer &answer) {
  answer.choices = decodeRun(fields.get<ArrayAttr>("run"));
  if (auto entries = fields.get<DictionaryAttr>("initial")) {
    Fields initial(entries);
    for (NamedAttribute entry : entries)
      answer.initial[entry.getName().str()] =
          initial.number(entry.getName()).value_or(0);
  }
}

void cprog::addCertificate(Fields &fields,
                           const std::optional<Certificate> &given) {
  if (!given)
    return;
  Fields certificate(fields.getContext());
  certificate.addText("kind", given->kind);
  certificate.addText("trusts", given->trusts);
  certificate.addText("script", given->script);
  fields.add("certificate", certificate.build());
}

std::optional<Certificate> cprog::readCertificate(const Fields &fields) {
  auto entries = fields.get<DictionaryAttr>("certificate");
  if (!entries)
    return std::nullopt;
  Fields certificate(entries);
  return Certificate{certificate.text("kind"), certificate.text("trusts"),
                     certificate.text("script")};
}
