#ifndef CPROG_LIB_IMPORT_NET_PNMLLABELS_H
#define CPROG_LIB_IMPORT_NET_PNMLLABELS_H

#include "NetDraft.h"
#include "Xml.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace cprog {

/// What the children and attributes of one place, transition or arc say, in the
/// spelling of any editor. It refuses what would make the net another kind.
class PnmlLabels {
public:
  PnmlLabels(XmlFile &file, Element root);

  struct OfPlace {
    std::string name;
    Integer tokens;
    std::optional<Integer> finalTokens;
    NetDraft::PlaceData data;
  };
  struct OfTransition {
    std::string name;
    Integer priority;
  };
  struct OfArc {
    /// `Takes` stands for either direction.
    NetDraft::ArcKind kind = NetDraft::ArcKind::Takes;
    Integer weight = 1;
  };

  OfPlace readPlace(Element place);
  OfTransition readTransition(Element transition);
  OfArc readArc(Element arc);
  void checkNet(Element net);

private:
  void refuse(Element element, llvm::StringRef kindOfNet);
  /// Whether it is one that any node may have, or one of a coloured net.
  bool readCommon(Element label, std::string &name);
  void ignore(Element label);
  std::optional<Integer> readTokens(llvm::StringRef text,
                                    const llvm::Twine &what, Element element);
  std::optional<NetDraft::ArcKind> readKind(llvm::StringRef text,
                                            Element element);
  std::optional<Integer> readWeightAttributes(Element arc);

  XmlFile &file;
  /// TAPAAL's.
  llvm::StringMap<std::string> constants;
  /// Whether TAPAAL says that its labels for colours mean nothing.
  bool isPlain;
  /// The one colour of PIPE that has occurred.
  std::optional<std::string> colour;
  llvm::StringSet<> warnings;
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_NET_PNMLLABELS_H
