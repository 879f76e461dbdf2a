// Which atom a graph is grown from.
// Of all atoms of the root's colour, one orbit is the rightful root; graphs grown from others go.
#pragma once

#include "canonical.hpp"

namespace bib2aug {

constexpr int kRoot = 0;

enum class Verdict { kRootWins, kRivalWins, kUndecided };

// Compares the stars around two atoms, shell by shell, as far as no open atom can change them.
inline Verdict compare_shells(const Graph& graph, int rival, AtomSet open) {
  const auto weigh = [&](AtomSet shell) {
    std::uint64_t weight = 0;
    for (int atom : Members{shell}) weight += graph[atom].star >> 6;
    return weight;
  };
  AtomSet ours = bit(kRoot), theirs = bit(rival), seen_ours = ours, seen_theirs = theirs;
  while ((ours | theirs) && !(ours & open)) {
    const std::uint64_t our_weight = weigh(ours), their_weight = weigh(theirs);
    // Stars only gain weight, so a rival that is ahead stays ahead.
    if (their_weight > our_weight) return Verdict::kRivalWins;
    if (theirs & open) break;
    if (their_weight < our_weight) return Verdict::kRootWins;
    ours = graph.neighbours(ours) & ~seen_ours;
    theirs = graph.neighbours(theirs) & ~seen_theirs;
    seen_ours |= ours;
    seen_theirs |= theirs;
  }
  return Verdict::kUndecided;
}

// Drops from `rivals` the atoms that have lost to the root for good; false if one has beaten it.
inline bool root_holds(const Graph& graph, AtomSet& rivals, AtomSet open) {
  if (open & bit(kRoot)) return true;
  for (int rival : Members{rivals}) {
    if (graph[rival].star < graph[kRoot].star) {
      rivals &= ~bit(rival) | open;
      continue;
    }
    const Verdict verdict = compare_shells(graph, rival, open);
    if (verdict == Verdict::kRivalWins) return false;
    if (verdict == Verdict::kRootWins) rivals &= ~bit(rival);
  }
  if (open || !rivals) return true;
  const std::string ours = Canonical(graph, kRoot).code;
  for (int rival : Members{rivals})
    if (Canonical(graph, rival).code > ours) return false;
  return true;
}

}  // namespace bib2aug
