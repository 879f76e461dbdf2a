// Rings of three and four atoms, known by their colours and bond orders.
// They need a name because a short walk can run round them, and is then not a path.
#pragma once

#include <algorithm>
#include <array>

#include "graph.hpp"

namespace bib2aug {

// The most triangles that a graph with so many rings can have.
constexpr int kMostTriangles[kMaxRings + 1] = {0, 1, 2, 4, 5, 7, 10, 11, 13};
// No fewer than its triangles and squares together. An atom with two bonds lies in no more of those
// than there are rings; the graphs with no such atom are few, and were all counted.
constexpr int kMostSmallRings[kMaxRings + 1] = {0, 1, 3, 7, 11, 16, 25, 32, 40};

struct Loop {
  int size;
  std::array<int, 4> steps;  // each atom's colour, with the bond from the atom before

  int step(int index) const { return steps[index % size]; }

  Loop reversed() const {
    Loop other{size, {}};
    for (int i = 0; i < size; ++i)
      other.steps[size - 1 - i] = step_of(colour_of(step(i)), order_of(step(i + 1)));
    return other;
  }

  std::uint64_t spelling(int first = 0) const {
    std::uint64_t packed = 0;
    for (int i = 0; i < size; ++i) packed = packed << 6 | step(first + i);
    return packed;
  }

  // The same from whichever atom, and in whichever direction, the ring is read.
  std::uint64_t name() const {
    const Loop other = reversed();
    std::uint64_t least = spelling();
    for (int i = 0; i < size; ++i) least = std::min({least, spelling(i), other.spelling(i)});
    return least;
  }
};

}  // namespace bib2aug
