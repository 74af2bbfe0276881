// The structure of a PNML file: nets, pages, references and final markings.

#include "../Readers.h"
#include "PnmlLabels.h"
#include "Queries.h"

using namespace cprog;
using llvm::StringRef;
using ArcKind = NetDraft::ArcKind;

namespace {

class PnmlReader {
public:
  explicit PnmlReader(XmlFile &file)
      : draft(file.reporter), file(file), labels(file, file.root()) {}

  void read(ProgramBuilder &builder) {
    std::vector<Element> nets = findNets();
    if (nets.empty())
      return;
    Place at = file.placeOf(nets[0]);
    for (Element net : nets) {
      prefix = nets.size() > 1 ? (attributeOf(net, "id") + ".").str() : "";
      labels.checkNet(net);
      readPage(net, /*isInner=*/false);
      if (file.reporter.hadError())
        return;
      for (Element arc : std::exchange(arcs, {}))
        readArc(arc);
      for (Element page : std::exchange(pages, {}))
        refine(page);
      readFinalMarkings();
      nodes.clear();
    }
    if (!finalTokens.empty())
      addFinalMarking(std::move(finalTokens));
    if (!finals.empty())
      draft.setTarget(Condition::any(std::move(finals)), at);
    warnOfPriorities();
    draft.build(builder, at);
    readOwnTarget(nets[0], builder);
  }

  NetDraft draft;

private:
  struct Node {
    Element element;
    bool isPlace;
    /// None for a reference that is not yet followed.
    std::optional<unsigned> number;
  };

  /// Several are the components of one, if TAPAAL has written them.
  std::vector<Element> findNets() {
    Element root = file.root();
    std::vector<Element> nets;
    for (Element child : elementsIn(root)) {
      StringRef tag = tagOf(child);
      if (tag == "shared-place" || tag == "shared-transition")
        shared[tag == "shared-place"][attributeOf(child, "name")] = {child};
      if (tag != "net" || attributeOf(child, "active") == "false")
        continue;
      if (!nets.empty() && !child.attribute("active")) {
        file.error(child) << "the file has several nets; keep one of them";
        return {};
      }
      nets.push_back(child);
    }
    if (tagOf(root) != "pnml") {
      auto error = file.error(root)
                   << "expected 'pnml', found '" << tagOf(root) << "'";
      if (tagOf(root) == "property-set")
        error.attachNote() << "give a file of formulas to --query";
      return {};
    }
    if (nets.empty())
      file.error(root) << "the file has no net";
    return nets;
  }

  void readPage(Element page, bool isInner) {
    for (Element child : elementsIn(page)) {
      StringRef tag = tagOf(child);
      if (file.reporter.stopped())
        return;
      if (tag == "arc" || tag.ends_with("Arc")) {
        arcs.push_back(child);
      } else if (tag == "place" || tag == "referencePlace") {
        addNode(child, /*isPlace=*/true, isInner);
      } else if (tag == "transition" || tag == "referenceTransition") {
        addNode(child, /*isPlace=*/false, isInner);
      } else if (tag == "page" || tag == "net") {
        pages.push_back(child);
        readPage(child, isInner || tag == "net");
      } else if (tag == "finalmarkings") {
        llvm::append_range(markings, elementsIn(child));
      } else if (llvm::is_contained({"module", "instance", "priority"}, tag)) {
        file.error(child) << "a net with '" << tag << "' is not supported";
      }
    }
  }

  SourceNet::Node describe(Element element, std::string id, std::string name) {
    if (!ids[tagOf(element).ends_with("place")].insert(id).second)
      file.error(element) << "the id '" << id << "' is already taken";
    if (name == id)
      name.clear();
    return {std::move(id), std::move(name), file.placeOf(element)};
  }

  unsigned addPlace(Element element, std::string id) {
    PnmlLabels::OfPlace place = labels.readPlace(element);
    unsigned number = draft.addPlace(
        describe(element, std::move(id), std::move(place.name)), place.tokens);
    draft.places[number] = std::move(place.data);
    if (place.finalTokens)
      finalTokens.push_back({number, std::move(*place.finalTokens)});
    return number;
  }

  unsigned addTransition(Element element, std::string id) {
    PnmlLabels::OfTransition transition = labels.readTransition(element);
    unsigned number = draft.addTransition(
        describe(element, std::move(id), std::move(transition.name)));
    draft.transitions[number].priority = std::move(transition.priority);
    return number;
  }

  void addNode(Element element, bool isPlace, bool isInner) {
    StringRef id = attributeOf(element, "id");
    if (id.empty()) {
      file.error(element) << "this '" << tagOf(element) << "' has no id";
      return;
    }
    auto [entry, isNew] = nodes.try_emplace(id, Node{element, isPlace});
    Node &node = entry->second;
    if (!isNew) {
      // A subprocess repeats the places at its border.
      if (!isPlace || !node.isPlace || !isInner)
        file.error(element) << "the id '" << id << "' is already taken";
      return;
    }
    if (tagOf(element).starts_with("reference"))
      return;
    auto add = [&](Element from, const llvm::Twine &name) {
      return isPlace ? addPlace(from, name.str())
                     : addTransition(from, name.str());
    };
    auto common = shared[isPlace].find(attributeOf(element, "name"));
    if (common == shared[isPlace].end()) {
      node.number = add(element, prefix + id);
      return;
    }
    Node &whole = common->second;
    if (!whole.number)
      whole.number = add(whole.element, common->first());
    node.number = whole.number;
  }

  /// What an attribute names, after all references. Null after an error.
  const Node *resolve(Element user, const char *attribute) {
    llvm::SmallVector<Node *> chain;
    while (true) {
      StringRef id = attributeOf(user, attribute);
      auto found = nodes.find(id);
      if (found == nodes.end()) {
        file.error(user) << "'" << attribute << "' names '" << id
                         << "', which is no place or transition";
        return nullptr;
      }
      Node &node = found->second;
      if (!chain.empty() && chain[0]->isPlace != node.isPlace) {
        file.error(user) << "this refers to a node of the other kind";
        return nullptr;
      }
      if (node.number) {
        for (Node *reference : chain)
          reference->number = node.number;
        return &node;
      }
      if (chain.size() == nodes.size()) {
        file.error(user) << "this reference leads back to itself";
        return nullptr;
      }
      chain.push_back(&node);
      std::tie(user, attribute) = std::pair(node.element, "ref");
    }
  }

  void connect(Element arc, const char *from, const char *to,
               const PnmlLabels::OfArc &label) {
    const Node *source = resolve(arc, from), *target = resolve(arc, to);
    if (!source || !target)
      return;
    if (source->isPlace == target->isPlace) {
      file.error(arc) << "this arc joins two "
                      << (source->isPlace ? "places" : "transitions");
      return;
    }
    bool gives = target->isPlace && label.kind == ArcKind::Takes;
    if (target->isPlace)
      std::swap(source, target);
    draft.addArc(*target->number, *source->number,
                 gives ? ArcKind::Gives : label.kind, label.weight);
  }

  void readArc(Element arc) {
    StringRef tag = tagOf(arc);
    if (file.reporter.stopped())
      return;
    PnmlLabels::OfArc label = labels.readArc(arc);
    if (tag == "transportArc") {
      connect(arc, "source", "transition", label);
      connect(arc, "transition", "target", label);
    } else if (llvm::is_contained(
                   {"arc", "inputArc", "outputArc", "inhibitorArc"}, tag)) {
      connect(arc, "source", "target", label);
    } else {
      file.error(arc) << "an arc of type '" << tag << "' is not supported";
    }
  }

  /// A subprocess of WoPeD stands in for the transition with its id.
  void refine(Element page) {
    auto found = nodes.find(attributeOf(page, "id"));
    if (found != nodes.end() && !found->second.isPlace &&
        found->second.number && childOf(childOf(page, "net"), "transition"))
      draft.transitions[*found->second.number].isDisabled = true;
  }

  void addFinalMarking(Vector::Entries entries) {
    Vector tokens(std::move(entries));
    std::vector<Condition> parts;
    for (unsigned place = 0; place < draft.places.size(); ++place)
      parts.push_back(
          Condition::zero(LinearExpr::variable(place) - tokens[place]));
    finals.push_back(Condition::all(std::move(parts)));
  }

  void readFinalMarkings() {
    for (Element marking : std::exchange(markings, {})) {
      if ((finals.size() + 1) * draft.places.size() > limits::queryTerms)
        return file.reporter.refuse(file.placeOf(marking),
                                    "the final markings have too many terms",
                                    limits::queryTerms);
      if (tagOf(marking) != "marking")
        file.error(marking)
            << "expected 'marking', found '" << tagOf(marking) << "'";
      Vector::Entries entries;
      for (Element entry : elementsIn(marking)) {
        const Node *node = resolve(entry, "idref");
        std::optional<Integer> tokens = file.readCount(
            textIn(childOf(entry, "text")), "its final marking", entry);
        if (node && !node->isPlace)
          file.error(entry) << "a transition has no tokens";
        else if (node && tokens)
          entries.push_back({*node->number, std::move(*tokens)});
      }
      addFinalMarking(std::move(entries));
    }
  }

  void warnOfPriorities() {
    for (auto [node, data] :
         llvm::zip(draft.net.transitions, draft.transitions))
      if (data.priority != draft.transitions[0].priority)
        return static_cast<void>(
            mlir::emitWarning(file.reporter.locate(node.at))
            << "the net has priorities: as in PIPE, a transition waits for "
               "higher ones, and a timed one for immediate ones");
  }

  /// What `--emit=pnml` writes where a final marking cannot say it.
  void readOwnTarget(Element net, ProgramBuilder &builder) {
    for (Element child : elementsIn(net)) {
      if (file.reporter.hadError() || draft.net.hasTarget ||
          tagOf(child) != "toolspecific" ||
          attributeOf(child, "tool") != "cprog")
        continue;
      std::vector<Query> queries =
          readContestQueries(file, childOf(child, "property-set"), draft.net);
      if (queries.size() != 1 || !queries[0].obstacle.empty()) {
        file.error(child) << "expected one formula of reachability here";
        return;
      }
      builder.at(file.reporter.locate(queries[0].at)).target(queries[0].target);
      draft.net.hasTarget = true;
    }
  }

  XmlFile &file;
  PnmlLabels labels;
  /// Of the net at hand, by their ids.
  llvm::StringMap<Node> nodes;
  std::vector<Element> arcs, pages, markings;
  /// What tells its ids from those of other components.
  std::string prefix;
  /// Of transitions and of places: those that the components share by their
  /// names, and all ids.
  std::array<llvm::StringMap<Node>, 2> shared;
  std::array<llvm::StringSet<>, 2> ids;
  Vector::Entries finalTokens;
  std::vector<Condition> finals;
};

} // namespace

SourceNet cprog::readPnml(const Source &source, Reporter &reporter,
                          ProgramBuilder &builder) {
  XmlFile file(source, reporter);
  if (!file.root())
    return {};
  PnmlReader reader(file);
  reader.read(builder);
  return std::move(reader.draft.net);
}
