// What the search by parts has counted out so far:
// the triangles, the stars, and the joints between them.
#pragma once

#include <numeric>
#include <vector>

#include "census.hpp"

namespace bib2aug {

class Target;

struct Parts {
  struct Partner {
    int port, ends;
  };

  const Target* target = nullptr;  // if set, no other parts are chosen
  int rings = 0;
  std::vector<int> triangles;                  // how many, by kind
  std::vector<int> atoms;                      // how many, by star
  std::vector<int> stars;                      // those with any atoms, the rarest first
  std::vector<std::vector<Partner>> partners;  // by port: where its joints lead

  explicit Parts(const Census& census)
      : triangles(census.triangles.size()),
        atoms(census.stars.size()),
        partners(census.ports.size()) {}

  int triangle_count() const { return std::accumulate(triangles.begin(), triangles.end(), 0); }

  int joints(int port, int other) const {
    for (const Partner& partner : partners[port])
      if (partner.port == other) return partner.ends >> (port == other);
    return 0;
  }
};

}  // namespace bib2aug
