// The parts of one given graph.
// They steer the search by parts to the seed, whose position then goes first.
#pragma once

#include <map>
#include <vector>

#include "balls.hpp"
#include "small_rings.hpp"

namespace bib2aug {

class Target {
 public:
  const Graph& graph;

  Target(const Census& census, const Graph& given)
      : graph(given), counts_(census.system.variables.size()) {
    int star_of[kMaxAtoms];
    AtomSet starred = 0;
    for (int atom = 0; atom < graph.size; ++atom) {
      if (census.is_tip(graph[atom])) continue;
      // A graph with a star unknown to the census is out of bounds, and is never found.
      if ((star_of[atom] = census.star_number(graph[atom])) == Census::kImpossible) return;
      starred |= bit(atom);
    }
    for (int atom : Members{starred}) {
      count(census.stars[star_of[atom]].variable);
      FarPorts far;
      for (int other : Members{graph[atom].adjacent & starred}) {
        far += static_cast<char16_t>(census.port(graph, star_of[other], other, atom));
        if (other < atom) continue;
        count(census.joint(census.port(graph, star_of[atom], atom, other), far.back()));
        for_each_small_ring(graph, atom, other, ~bits_below(atom + 1), [&](const Cycle& cycle) {
          if (cycle.atoms[cycle.size - 1] < other) return;
          const PortRing ring(census, graph, star_of, cycle);
          ++small_rings_[ring.name(census)];
          if (const int kind = census.triangle_kind(ring.loop(census)); kind != Census::kImpossible)
            count(census.triangles[kind].variable);
        });
      }
      std::sort(far.begin(), far.end());
      atoms_[{star_of[atom], rank_of(far)}] |= bit(atom);
    }
  }

  int count_of(int variable) const { return counts_[variable]; }

  int count_of(const SmallRing& ring) const {
    const auto found = small_rings_.find(ring.name);
    return found == small_rings_.end() ? 0 : found->second;
  }

  AtomSet atoms_with(const Ball& ball) const {
    const auto found = atoms_.find({ball.star, ball.rank});
    return found == atoms_.end() ? 0 : found->second;
  }

 private:
  std::vector<int> counts_;  // by variable of the census
  std::map<std::uint64_t, int> small_rings_;
  std::map<std::pair<int, std::uint64_t>, AtomSet> atoms_;

  void count(int variable) {
    if (variable != Census::kImpossible) ++counts_[variable];
  }
};

}  // namespace bib2aug
