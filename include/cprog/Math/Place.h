#ifndef CPROG_MATH_PLACE_H
#define CPROG_MATH_PLACE_H

#include <string>

namespace cprog {

/// A line and a column in the source, from 1; line 0 stands for nowhere.
struct Place {
  unsigned line = 0, column = 0;

  bool isKnown() const { return line != 0; }
  std::string str() const {
    return std::to_string(line) + ":" + std::to_string(column);
  }
  friend auto operator<=>(const Place &, const Place &) = default;
};

/// ` at 4:1`, or nothing.
inline std::string atPlace(Place place) {
  return place.isKnown() ? " at " + place.str() : "";
}

/// The alternative that a program takes at a statement, counted from 0.
struct Choice {
  unsigned index = 0;
  Place at;
  friend bool operator==(const Choice &, const Choice &) = default;
};

} // namespace cprog

#endif // CPROG_MATH_PLACE_H
