#include "NetReport.h"

#include "cprog/Export/Export.h"
#include "cprog/System/Net.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

#include <pugixml.hpp>

using namespace cprog;
using llvm::StringRef;
using pugi::xml_node;

static void addText(xml_node parent, const char *tag, const std::string &text) {
  parent.append_child(tag).text() = text.c_str();
}

static void addLabel(xml_node parent, const char *tag,
                     const std::string &text) {
  addText(parent.append_child(tag), "text", text);
}

namespace {

class PnmlWriter {
public:
  PnmlWriter(const System &system, const Net &net, const SourceNet *source)
      : system(system), net(net), source(source) {}

  void write(llvm::raw_ostream &os) {
    pugi::xml_document document;
    xml_node root = document.append_child("pnml");
    root.append_attribute("xmlns") = (grammar + "pnml").str().c_str();
    xml_node top = root.append_child("net");
    xml_node page = top.append_child("page");
    for (unsigned place = 0; place < net.numPlaces(); ++place)
      addPlace(place, page);
    std::vector<std::string> transitions;
    for (const Net::Rule &rule : net.rules)
      transitions.push_back(addTransition(rule, page));
    for (auto [rule, id] : llvm::zip(net.rules, transitions))
      for (const Net::Arc &arc : rule.arcs)
        addArcs(arc, id, page);
    setId(top, "net");
    top.append_attribute("type") =
        (isOrdinary ? grammar + "ptnet" : extensions + "resetinhibitorptnet")
            .str()
            .c_str();
    setId(page, "page");
    addTarget(top);
    struct Sink : pugi::xml_writer {
      void write(const void *data, size_t size) override {
        os->write(static_cast<const char *>(data), size);
      }
      llvm::raw_ostream *os = nullptr;
    } sink;
    sink.os = &os;
    document.save(sink, "  ");
  }

private:
  static constexpr StringRef grammar =
                                 "http://www.pnml.org/version-2009/grammar/",
                             extensions =
                                 "http://www.pnml.org/version-2009/extensions/";

  /// XML allows few characters in an id.
  std::string setId(xml_node node, StringRef wanted) {
    std::string stem = wanted.str();
    for (char &c : stem)
      c = llvm::isAlnum(c) || c == '.' || c == '-' ? c : '_';
    if (stem.empty() || (!llvm::isAlpha(stem[0]) && stem[0] != '_'))
      stem.insert(0, "_");
    std::string id = stem;
    while (!taken.insert(id).second)
      id = stem + "_" + std::to_string(++suffixes[stem]);
    node.append_attribute("id") = id.c_str();
    return id;
  }

  std::string identify(xml_node node, const SourceNet::Node &named) {
    addLabel(node, "name", shorten(Source("", named.label()).text(), SIZE_MAX));
    return setId(node, named.id);
  }

  void addPlace(unsigned place, xml_node page) {
    xml_node node = page.append_child("place");
    if (place >= net.numCounters())
      places.push_back(identify(
          node, {system.states[net.states[place - net.numCounters()]].name}));
    else
      places.push_back(identify(
          node, source ? source->places[place]
                       : SourceNet::Node{system.counters[place].name}));
    if (!net.initial[place].isZero())
      addLabel(node, "initialMarking", net.initial[place].str());
  }

  std::string addTransition(const Net::Rule &rule, xml_node page) {
    xml_node node = page.append_child("transition");
    if (!rule.transition)
      return identify(node, {"more_" + places[rule.arcs[0].place]});
    Place at = system.transitions[*rule.transition].place;
    const SourceNet::Node *own = source ? transitionAt(*source, at) : nullptr;
    return identify(
        node, own ? *own
                  : SourceNet::Node{"t" + std::to_string(*rule.transition),
                                    at.isKnown() ? at.str() : ""});
  }

  xml_node addArc(const std::string &from, const std::string &to,
                  const Integer &weight, xml_node page) {
    if (weight.isZero())
      return {};
    xml_node node = page.append_child("arc");
    setId(node, "arc");
    node.append_attribute("source") = from.c_str();
    node.append_attribute("target") = to.c_str();
    if (weight != 1)
      addLabel(node, "inscription", weight.str());
    return node;
  }

  /// Each editor looks for the type in another spot, and takes an arc without
  /// one for an ordinary arc.
  void setType(xml_node arc, const char *type) {
    isOrdinary = false;
    arc.append_attribute("type") = type;
    arc.append_child("type").append_attribute("value") = type;
    addLabel(arc, "arctype", type);
  }

  void addArcs(const Net::Arc &arc, const std::string &transition,
               xml_node page) {
    const std::string &place = places[arc.place];
    addArc(place, transition, arc.least, page);
    addArc(transition, place, arc.change + (arc.resets ? 0 : arc.least), page);
    if (arc.most)
      setType(addArc(place, transition, *arc.most + 1, page), "inhibitor");
    if (arc.resets)
      setType(addArc(place, transition, 1, page), "reset");
  }

  /// The terms with this sign, without it.
  void addSide(const LinearExpr &expr, int sign, xml_node comparison) const {
    xml_node sum = comparison.append_child("integer-sum");
    for (const auto &[place, factor] : expr.terms) {
      if (factor.sign() != sign)
        continue;
      xml_node term =
          abs(factor) == 1 ? sum : sum.append_child("integer-product");
      if (abs(factor) != 1)
        addText(term, "integer-constant", abs(factor).str());
      addText(term.append_child("tokens-count"), "place", places[place]);
    }
    if (bool isOwn = expr.constant.sign() == sign; isOwn || !sum.first_child())
      addText(sum, "integer-constant", isOwn ? abs(expr.constant).str() : "0");
    if (sum.first_child() == sum.last_child()) {
      comparison.append_move(sum.first_child());
      comparison.remove_child(sum);
    }
  }

  void addCondition(const Condition &condition, xml_node parent) const {
    using Kind = Condition::Kind;
    Kind kind = condition.kind();
    if (condition.isTrue() || condition.isFalse()) {
      parent.append_child(condition.isTrue() ? "true" : "false");
    } else if (!condition.isAtom()) {
      xml_node join = parent.append_child(kind == Kind::And ? "conjunction"
                                                            : "disjunction");
      for (const Condition &part : condition.parts())
        addCondition(part, join);
    } else {
      xml_node comparison =
          parent.append_child(kind == Kind::NonNegative ? "integer-le"
                              : kind == Kind::Zero      ? "integer-eq"
                                                        : "integer-ne");
      addSide(condition.expr(), -1, comparison);
      addSide(condition.expr(), 1, comparison);
    }
  }

  void addTarget(xml_node top) const {
    if (std::optional<Values> final = net.finalMarking()) {
      xml_node marking =
          top.append_child("finalmarkings").append_child("marking");
      for (auto [id, tokens] : llvm::zip(places, *final)) {
        xml_node entry = marking.append_child("place");
        entry.append_attribute("idref") = id.c_str();
        addText(entry, "text", tokens.str());
      }
      return;
    }
    if (source && net.target.isTrue())
      return;
    xml_node own = top.append_child("toolspecific");
    own.append_attribute("tool") = "cprog";
    own.append_attribute("version") = "1";
    xml_node property =
        own.append_child("property-set").append_child("property");
    addText(property, "id", "target");
    addCondition(net.target, property.append_child("formula")
                                 .append_child("exists-path")
                                 .append_child("finally"));
  }

  const System &system;
  const Net &net;
  const SourceNet *source;
  /// The ids.
  std::vector<std::string> places;
  llvm::StringSet<> taken;
  llvm::StringMap<unsigned> suffixes;
  bool isOrdinary = true;
};

} // namespace

mlir::LogicalResult cprog::writePnml(const System &system,
                                     const SourceNet *source,
                                     mlir::Location location,
                                     llvm::raw_ostream &os) {
  std::variant<Net, std::string> net = Net::of(system);
  if (auto *obstacle = std::get_if<std::string>(&net))
    return emitError(location, "this is no Petri net: ") << *obstacle;
  PnmlWriter(system, std::get<Net>(net), source).write(os);
  return mlir::success();
}
