// Which atom a graph is grown from.
// Of all atoms of the root's colour, one orbit is the rightful root; graphs grown from others go.
#pragma once

#include "canonical.hpp"

namespace bib2aug {

constexpr int kRoot = 0;

enum class Verdict { kRootWins, kRivalWins, kUndecided };

// Compares the stars around two atoms, shell by shell, as far as no open atom can change them.
// The lighter wins: small stars are tried first, so the first graphs grown keep their root.
inline Verdict compare_shells(const Graph& graph, int rival, AtomSet open) {
  const auto weigh = [&](AtomSet shell) {
    std::uint64_t weight = 0;
    for (int atom : Members{shell}) weight += graph[atom].star >> 6;
    return weight;
  };
  AtomSet ours = bit(kRoot), theirs = bit(rival), seen_ours = ours, seen_theirs = theirs;
  while (ours | theirs) {
    const std::uint64_t our_weight = weigh(ours), their_weight = weigh(theirs);
    // Stars only gain weight, so a shell without open atoms that is lighter stays lighter.
    if (their_weight < our_weight && !(theirs & open)) return Verdict::kRivalWins;
    if (our_weight < their_weight && !(ours & open)) return Verdict::kRootWins;
    if ((ours | theirs) & open) break;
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
    // The root has the greatest star of its colour.
    if (graph[rival].star > graph[kRoot].star) return false;
    if (graph[rival].star < graph[kRoot].star) {
      rivals &= ~bit(rival) | open;
      continue;
    }
    if (open & bit(rival)) continue;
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
