// Counts the ways to hang the last few atoms on a graph, without building any of them.
// Most graphs differ only in those atoms, so the paths from each site are walked once for all.
#pragma once

#include <cstring>
#include <vector>

#include "stock.hpp"
#include "tally.hpp"

namespace bib2aug {

class Twigs {
 public:
  // With one atom more, two twins could each have a child, and would need their symmetry kept.
  static constexpr int kMostAtoms = 3;

  // Within these limits the new paths of each kind fit in a byte.
  static bool can_count(const Problem& problem, const Automaton& automaton) {
    int valence = 0, longest = 0;
    for (const Colour& colour : problem.colours) valence = std::max(valence, colour.valence);
    for (const State& state : automaton.states) longest = std::max(longest, state.length);
    return automaton.counters.size() <= kCounters && !problem.ban_long && longest <= kLongestPath &&
           valence <= 4;
  }

  Twigs(const Problem& problem, const Automaton& automaton, Stock& stock)
      : problem_(problem), automaton_(automaton), stock_(stock), twigs_(kMostTwigs) {
    for (int counter = 0; counter < kCounters; ++counter) units_[counter].at(counter) = 1;
  }

  // Every atom in stock is hung. `hydrogens` are those of the graph as it is.
  std::uint64_t count(const Graph& graph, const Tally& tally, AtomSet open, const StepSet* may_take,
                      int hydrogens) {
    Counts room;
    tally.in_bytes(&room.at(0), &leeway_.at(0));
    end_ = twigs_.data();
    for (int atom : Members{open}) {
      Site& site = sites_[atom];
      site.spare = problem_.hydrogens(graph[atom]);
      site.steps = may_take[atom] & stock_.steps() & steps_within(site.spare);
      if (!site.steps) continue;
      site.path_count = 0;
      add_path(site, graph[atom].colour, atom);
      walk_paths<&State::onward_before>(
          automaton_, graph, atom, graph[atom].colour, bit(atom),
          [&](int state, AtomSet, int end) { add_path(site, state, end); });
      add_twigs(atom, room);
    }
    first_leaf_ = graph.size;
    return hang(room, twigs_.data(), 0, hydrogens);
  }

 private:
  static constexpr int kCounters = 64, kLongestPath = 4;
  static constexpr int kMostTwigs = kMaxAtoms * kMostAtoms * kMaxOrder;
  static constexpr int kMostPaths = 1 + 3 + 9 + 27;

  // Unsigned, so that they may wrap; the top bit still serves as a sign.
  using Bytes = std::uint8_t __attribute__((vector_size(16)));
  static constexpr int kParts = kCounters / sizeof(Bytes);

  struct Counts {
    Bytes parts[kParts] = {};

    std::int8_t& at(int counter) { return reinterpret_cast<std::int8_t*>(parts)[counter]; }
    void add(const Counts& other) {
      for (int i = 0; i < kParts; ++i) parts[i] += other.parts[i];
    }
    Counts minus(const Counts& other) const {
      Counts rest;
      for (int i = 0; i < kParts; ++i) rest.parts[i] = parts[i] - other.parts[i];
      return rest;
    }
    bool none_negative() const {
      const Bytes signs = parts[0] | parts[1] | parts[2] | parts[3];
      std::uint64_t words[2];
      std::memcpy(words, &signs, sizeof words);
      return !((words[0] | words[1]) & 0x8080808080808080);
    }
  };
  // An atom that can take a leaf, with the paths that such a leaf would lengthen.
  struct Site {
    struct Path {
      std::int16_t state, end;
    };
    int spare, path_count;
    StepSet steps;
    Path paths[kMostPaths];
  };
  // The paths from an atom to a leaf that has been hung.
  struct Links {
    int count;
    int states[4];  // one through each neighbour of the leaf's parent, at most
  };
  // A possible leaf, with the paths that it would add.
  struct Twig {
    Counts gains;
    int site, step, colour, order;
  };

  const Problem& problem_;
  const Automaton& automaton_;
  Stock& stock_;
  Site sites_[kMaxAtoms];
  std::vector<Twig> twigs_;
  Twig* end_ = nullptr;
  int first_leaf_ = 0;
  Links links_[kMostAtoms][kMaxAtoms] = {};  // by leaf and atom
  Counts units_[kCounters];
  Counts leeway_;  // the most room that may be left, if the lower bounds are to be met

  void add_path(Site& site, int state, int end) const {
    site.steps &= automaton_.states[state].allowed_before;
    site.paths[site.path_count++] = {static_cast<std::int16_t>(state),
                                     static_cast<std::int16_t>(end)};
  }

  void add_twigs(int atom, const Counts& room) {
    const Site& site = sites_[atom];
    for (int step : Members{site.steps}) {
      Counts gains;
      const int* counters = automaton_.counters_before(step);
      for (int i = 0; i < site.path_count; ++i) gains.add(units_[counters[site.paths[i].state]]);
      *end_ = {gains, atom, step, colour_of(step), order_of(step)};
      end_ += room.minus(gains).none_negative();
    }
  }

  bool is_at_hand(const Twig& twig) const {
    return (stock_.left(twig.colour) > 0) & (twig.order <= sites_[twig.site].spare);
  }

  // The room left by a twig, counting also its paths to the leaves hung before it.
  Counts room_after(const Counts& room, const Twig& twig, int hung) const {
    Counts gains = twig.gains;
    const int* counters = automaton_.counters_before(twig.step);
    for (int earlier = 0; earlier < hung; ++earlier) {
      const Links& links = links_[earlier][twig.site];
      // Most have one link or none, which is too erratic to branch on.
      gains.add(units_[counters[links.states[0]] & -(links.count > 0)]);
      for (int i = 1; i < links.count; ++i) gains.add(units_[counters[links.states[i]]]);
    }
    return room.minus(gains);
  }

  // Twigs are hung in the order of the list, so each multiset comes once.
  std::uint64_t hang(const Counts& room, const Twig* first, int hung, int hydrogens) {
    const Twig* at_hand[kMostTwigs];
    int choices = 0;
    for (const Twig* twig = first; twig != end_; ++twig) {
      at_hand[choices] = twig;
      choices += is_at_hand(*twig);
    }
    std::uint64_t count = 0;
    const bool is_last = stock_.left() == 1;
    for (int i = 0; i < choices; ++i) {
      const Twig& twig = *at_hand[i];
      const Counts left = room_after(room, twig, hung);
      const int now = hydrogens + stock_.valence(twig.colour) - 2 * twig.order;
      if (is_last)
        count += left.none_negative() & leeway_.minus(left).none_negative() &
                 problem_.allows_hydrogens(now);
      else if (left.none_negative())
        count += hang_after(left, twig, hung && &twig == first, hung, now);
    }
    return count;
  }

  // The second of two twins takes no child, since the first may.
  std::uint64_t hang_after(const Counts& room, const Twig& twig, bool is_twin, int hung,
                           int hydrogens) {
    const int leaf = first_leaf_ + hung;
    Site &site = sites_[twig.site], &fresh = sites_[leaf];
    Twig* const end = end_;
    stock_.take(twig.colour);
    site.spare -= twig.order;
    fresh.spare = stock_.valence(twig.colour) - twig.order;
    fresh.steps = is_twin ? 0 : stock_.steps() & steps_within(fresh.spare);
    fresh.path_count = 0;
    add_path(fresh, twig.colour, leaf);
    for (int i = 0; i < site.path_count; ++i)
      link(fresh, hung, site.paths[i].end, automaton_.states[site.paths[i].state].reverse,
           twig.step);
    for (int i = 0; hung && i < links_[0][twig.site].count; ++i)
      link(fresh, hung, first_leaf_, automaton_.states[links_[0][twig.site].states[i]].reverse,
           twig.step);
    add_twigs(leaf, room);
    const std::uint64_t count = hang(room, &twig, hung + 1, hydrogens);
    for (int i = 0; i < fresh.path_count; ++i) links_[hung][fresh.paths[i].end].count = 0;
    site.spare += twig.order;
    stock_.put_back(twig.colour);
    end_ = end;
    return count;
  }

  // Lengthens a path from an atom by the step to a new leaf, and tells both ends of it.
  void link(Site& fresh, int hung, int from, int path, int step) {
    if (!(automaton_.states[path].onward >> step & 1)) return;
    const int state = automaton_.next(path, step);
    if (automaton_.states[state].length == kLongestPath) return;
    Links& links = links_[hung][from];
    links.states[links.count++] = state;
    add_path(fresh, automaton_.states[state].reverse, from);
  }
};

}  // namespace bib2aug
