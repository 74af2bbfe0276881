#include "PnmlLabels.h"

#include "llvm/ADT/StringExtras.h"

using namespace cprog;
using llvm::StringRef;
using ArcKind = NetDraft::ArcKind;

static bool isOneOf(StringRef word, std::initializer_list<StringRef> words) {
  return llvm::is_contained(words, word);
}

/// The standard has it in `text`, and others in `value` or bare.
static std::string valueOf(Element label) {
  for (Element child : elementsIn(label))
    if (isOneOf(tagOf(child), {"text", "value"}))
      return textIn(child);
  if (StringRef value = attributeOf(label, "value"); !value.empty())
    return value.str();
  return textIn(label);
}

static std::string withoutBlanks(StringRef text) {
  std::string kept = text.str();
  llvm::erase(kept, ' ');
  return kept;
}

PnmlLabels::PnmlLabels(XmlFile &file, Element root)
    : file(file),
      isPlain(attributeOf(childOf(root, "feature"), "isColored") == "false") {
  for (Element child : elementsIn(root))
    if (tagOf(child) == "constant")
      constants[attributeOf(child, "name")] = attributeOf(child, "value");
  if (Element feature = childOf(root, "feature");
      attributeOf(feature, "isStochastic") == "true")
    refuse(feature, "timed net");
}

void PnmlLabels::refuse(Element element, StringRef kindOfNet) {
  if (!warnings.insert(kindOfNet).second)
    return;
  auto error = file.error(element) << "this is a " << kindOfNet
                                   << "; only place/transition nets are read";
  if (kindOfNet.starts_with("coloured"))
    error.attachNote() << "unfold it first";
}

void PnmlLabels::checkNet(Element net) {
  StringRef type = attributeOf(net, "type").rsplit('/').second;
  if (isOneOf(type, {"symmetricnet", "snnet", "highlevelnet", "pt-hlpng"}))
    refuse(net, "coloured net");
}

void PnmlLabels::ignore(Element label) {
  constexpr size_t mostWarnings = 20;
  if (warnings.size() < mostWarnings && warnings.insert(tagOf(label)).second)
    file.warning(label) << "the label '" << tagOf(label)
                        << "' is unknown, and is ignored";
}

bool PnmlLabels::readCommon(Element label, std::string &name) {
  StringRef tag = tagOf(label);
  if (tag == "name") {
    name = valueOf(label);
  } else if (isOneOf(tag, {"hlinitialMarking", "hlinscription", "condition"}) ||
             (tag == "type" && childOf(label, "structure"))) {
    if (!isPlain)
      refuse(label, "coloured net");
  } else if (isOneOf(tag, {"colorinterval", "colorinvariant",
                           "initialMarkingAge"})) {
    refuse(label, "timed net");
  } else {
    return isOneOf(tag, {"graphics", "toolspecific", "label", "description"});
  }
  return true;
}

/// A number, or PIPE's list of colours with their numbers.
std::optional<Integer> PnmlLabels::readTokens(StringRef text,
                                              const llvm::Twine &what,
                                              Element element) {
  if (!text.contains(',') || llvm::isDigit(text[0]))
    return file.readCount(text, what, element);
  Integer total;
  while (!text.empty()) {
    auto [name, rest] = text.split(',');
    auto [number, next] = rest.split(',');
    std::optional<Integer> count = file.readCount(number.trim(), what, element);
    if (!count)
      return std::nullopt;
    if (!count->isZero() &&
        std::exchange(colour, name.trim()).value_or(name.trim().str()) !=
            name.trim())
      refuse(element, "coloured net");
    total += *count;
    text = next;
  }
  return total;
}

PnmlLabels::OfPlace PnmlLabels::readPlace(Element place) {
  OfPlace result{attributeOf(place, "name").str()};
  std::optional<Integer> tokens;
  auto read = [&](std::optional<Integer> &number, StringRef text,
                  StringRef what, Element element) {
    std::optional<Integer> value =
        text.empty() ? number : readTokens(text, what, element);
    if (number && value && number != value)
      file.error(element) << "the place has another number as " << what;
    number = std::move(value);
  };
  read(tokens, attributeOf(place, "initialMarking"), "its marking", place);
  read(result.data.capacity, attributeOf(place, "capacity"), "its capacity",
       place);
  if (StringRef limit = attributeOf(place, "invariant");
      !limit.empty() && withoutBlanks(limit) != "<inf")
    refuse(place, "timed net");
  if (place.attribute("color") && place.attribute("color").value()[0] != '#')
    refuse(place, "coloured net");
  for (Element label : elementsIn(place)) {
    StringRef tag = tagOf(label);
    if (tag == "initialMarking") {
      if (childOf(label, "token") || childOf(label, "multiset"))
        refuse(label, "coloured net");
      read(tokens, valueOf(label), "its marking", label);
    } else if (tag == "finalMarking") {
      read(result.finalTokens, valueOf(label), "its final marking", label);
    } else if (tag == "capacity") {
      read(result.data.capacity, valueOf(label), "its capacity", label);
      // Only Wolfgang writes it bare.
      result.data.wantsRoomFirst = !textIn(label).empty();
    } else if (readCommon(label, result.name)) {
    } else if (tag == "type" && valueOf(label) != "channel") {
      file.error(label) << "a place of type '" << shorten(valueOf(label), 40)
                        << "' is not supported";
    } else if (tag != "type") {
      ignore(label);
    }
  }
  result.tokens = tokens.value_or(0);
  if (result.data.capacity == 0)
    result.data.capacity.reset();
  if (result.data.capacity && result.tokens > *result.data.capacity)
    file.error(place) << "the place has more tokens than its capacity";
  return result;
}

/// Whether Tina's delay may be any.
static bool isAnyDelay(Element delay) {
  std::string bounds;
  for (Element bound : elementsIn(childOf(delay, "interval")))
    bounds += textIn(bound) + " ";
  return bounds == "0 infty ";
}

PnmlLabels::OfTransition PnmlLabels::readTransition(Element transition) {
  OfTransition result{attributeOf(transition, "name").str()};
  if (attributeOf(transition, "urgent") == "true")
    refuse(transition, "timed net");
  if (!isOneOf(attributeOf(transition, "guard"), {"", "true"}))
    refuse(transition, "net with data");
  bool isTimed = false;
  for (Element label : elementsIn(transition)) {
    StringRef tag = tagOf(label);
    if (tag == "toolspecific" &&
        attributeOf(label, "tool") == "StochasticPetriNet" &&
        warnings.insert("stochastic net").second)
      file.warning(label) << "the delays and priorities of a stochastic net "
                             "are ignored";
    if (readCommon(label, result.name))
      continue;
    if (tag == "priority")
      result.priority =
          file.readCount(valueOf(label), "its priority", label).value_or(0);
    else if (tag == "timed")
      isTimed = valueOf(label) == "true";
    else if (tag == "delay" && !isAnyDelay(label))
      refuse(label, "timed net");
    else if (isOneOf(tag, {"guard", "uplink", "downlink", "action"}))
      refuse(label, "net with data");
    else if (tag == "type" && valueOf(label) != "AND")
      file.error(label) << "a transition of type '"
                        << shorten(valueOf(label), 40) << "' is not supported";
    else if (!isOneOf(tag, {"orientation", "rate", "infiniteServer", "delay",
                            "type", "readVariable", "writeVariable"}))
      ignore(label);
  }
  // In PIPE all immediate transitions come before the timed ones.
  if (isTimed)
    result.priority = -1;
  return result;
}

std::optional<ArcKind> PnmlLabels::readKind(StringRef text, Element element) {
  std::string word = text.lower();
  if (isOneOf(word, {"", "normal", "ordinary", "timed", "transport"}))
    return ArcKind::Takes;
  if (isOneOf(word, {"inhibitor", "inhibit", "inhibition", "tapninhibitor"}))
    return ArcKind::Inhibits;
  if (isOneOf(word, {"read", "test"}))
    return ArcKind::Reads;
  if (word == "reset")
    return ArcKind::Resets;
  file.error(element) << "an arc of type '" << shorten(text, 40)
                      << "' is not supported";
  return std::nullopt;
}

/// TAPAAL's `inscription` is an interval of ages, or 1 whatever the weight.
std::optional<Integer> PnmlLabels::readWeightAttributes(Element arc) {
  StringRef weight = attributeOf(arc, "weight");
  StringRef inscription = attributeOf(arc, "inscription");
  if (inscription.starts_with("[") || inscription.starts_with("(")) {
    if (withoutBlanks(inscription.split(':').first) != "[0,inf)")
      refuse(arc, "timed net");
  } else if (weight.empty() && inscription != "1") {
    weight = inscription;
  }
  if (auto constant = constants.find(weight); constant != constants.end())
    weight = constant->second;
  return weight.empty() ? std::nullopt
                        : file.readCount(weight, "the weight", arc);
}

PnmlLabels::OfArc PnmlLabels::readArc(Element arc) {
  OfArc result;
  auto setKind = [&](std::optional<ArcKind> kind, Element element) {
    if (kind.value_or(ArcKind::Takes) == ArcKind::Takes)
      return;
    if (result.kind != ArcKind::Takes && result.kind != *kind)
      file.error(element) << "the arc has two types";
    result.kind = *kind;
  };
  if (tagOf(arc) == "inhibitorArc")
    result.kind = ArcKind::Inhibits;
  setKind(readKind(attributeOf(arc, "type"), arc), arc);
  std::optional<Integer> weight = readWeightAttributes(arc);
  // The editors that write these ignore the weight of an inhibitor arc.
  bool mayIgnoreWeight = false;
  std::string name;
  for (Element label : elementsIn(arc)) {
    StringRef tag = tagOf(label);
    if (readCommon(label, name) || isOneOf(tag, {"arcpath", "tagged"}))
      continue;
    std::string text = valueOf(label);
    if (tag == "type" || tag == "arctype") {
      setKind(readKind(text, label), label);
      mayIgnoreWeight |= tag == "arctype";
    } else if (tag != "inscription") {
      file.error(label) << "an arc with the label '" << tag
                        << "' is not supported";
    } else if (!text.empty()) {
      std::optional<Integer> own = readTokens(text, "the weight", label);
      if (weight && own && weight != own)
        file.error(label) << "the arc has two weights";
      weight = std::move(own);
      mayIgnoreWeight |= StringRef(text).contains(',');
    }
  }
  result.weight = weight.value_or(1);
  if (result.kind == ArcKind::Inhibits && mayIgnoreWeight) {
    result.weight = std::max<Integer>(result.weight, 1);
    if (result.weight > 1 && warnings.insert("weighted inhibitor").second)
      file.warning(arc) << "this arc inhibits from " << result.weight.str()
                        << " tokens on, where PIPE, ProM and pm4py ignore its "
                           "weight";
  }
  if (result.weight.isZero() && result.kind != ArcKind::Resets)
    file.error(arc) << "the weight of an arc is at least 1";
  return result;
}
