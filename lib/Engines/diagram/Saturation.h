#ifndef CPROG_LIB_ENGINES_DIAGRAM_SATURATION_H
#define CPROG_LIB_ENGINES_DIAGRAM_SATURATION_H

#include "Forest.h"
#include "Orders.h"

#include "cprog/Facts/TokenGame.h"

namespace cprog {

/// Finds the reachable markings of a net. It closes each node under the rules
/// that begin at its level before any node above may use it. The budget ends if
/// a place gets too many tokens.
class Saturation {
public:
  Saturation(const Net &net, const PlaceOrder &order, Forest &forest,
             Budget &budget);

  Forest::Node run();
  /// After `run`, a way to one of those markings, which is given by level.
  std::vector<Burst> wayTo(std::vector<int32_t> marking);

private:
  using Node = Forest::Node;
  using Edge = Forest::Edge;

  /// An arc, and the number of the next of its rule, or 0.
  struct Step {
    unsigned level;
    int32_t least, most, change;
    bool resets;
    uint32_t next;
    friend auto operator<=>(const Step &, const Step &) = default;
  };
  struct Beginning {
    uint32_t step, rule;
  };
  /// A rule has added `image` to a node, on its way from `source`.
  struct Growth {
    Beginning rule;
    Edge source, image;
  };

  int32_t wordOf(const Integer &value);
  /// What an edge at a level becomes by the steps from this one on.
  Edge imageOf(uint32_t step, unsigned level, Edge edge);
  /// Returns whether the edges have grown.
  bool add(Edge edge, Forest::Edges &edges);
  Forest::Edges imagesOf(uint32_t step, unsigned level, Node node);
  /// The closed image of a closed node.
  Node fire(uint32_t step, unsigned level, Node node);
  Node close(unsigned level, Forest::Edges edges,
             std::vector<Growth> *history = nullptr);

  // These take `marking` back from the result of `fire` or `close` to its
  // argument, and add the rules to `way`, the last first.
  void undoFire(uint32_t step, unsigned level, Node node);
  void undoClose(unsigned level, const Forest::Edges &edges);
  bool isOn(Edge edge, unsigned level) const;
  /// The same from the image of an edge.
  void undoImage(uint32_t step, unsigned level, Edge source);

  Forest &forest;
  Budget &budget;
  std::vector<Step> steps = {{}};
  /// By level: the initial tokens with the closed node below them, and the
  /// rules that begin there.
  std::vector<Edge> initial;
  std::vector<llvm::SmallVector<Beginning>> beginnings;
  ResultCache images;
  std::vector<int32_t> marking;
  std::vector<Burst> way;
};

} // namespace cprog

#endif // CPROG_LIB_ENGINES_DIAGRAM_SATURATION_H
