// Counts the ways to hang the last few atoms on a graph, without building any of them.
// Most graphs differ only in those atoms, so the paths from each site are walked once for all.
#pragma once

#include <vector>

#include "leaf_paths.hpp"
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
    return automaton.counters.size() <= ByteCounts::kSize && !problem.ban_long &&
           longest <= LeafPaths::kLongest && valence <= LeafPaths::kMostValence &&
           automaton.state_count() < LeafPaths::kMostStates;
  }

  Twigs(const Problem& problem, const Automaton& automaton, Stock& stock)
      : problem_(problem), automaton_(automaton), stock_(stock), paths_(problem, automaton) {
    std::fill(std::begin(path_to_), std::end(path_to_), paths_.none());
  }

  // Every atom in stock is hung. `hydrogens` are those of the graph as it is.
  std::uint64_t count(const Graph& graph, const Tally& tally, AtomSet open, const StepSet* may_take,
                      int hydrogens) {
    find_order_sums(hydrogens);
    if (!order_sums_) return 0;
    ByteCounts room;
    tally.in_bytes(room.data(), leeway_.data());
    list_twigs_of_graph(graph, open, may_take, room);
    std::uint64_t count = 0;
    if (stock_.left() == 1) {
      for (int t = 0; t < size_; ++t) count += fits(room - twigs_[t].gains, twigs_[t].order);
      return count;
    }
    if (static_cast<int>(crossings_.size()) < size_ * size_) crossings_.resize(size_ * size_);
    // Backwards, since a twig needs the crossings of those after it.
    for (int t = size_ - 1; t >= 0; --t) count += count_from(t, room - twigs_[t].gains);
    return count;
  }

 private:
  static constexpr int kMostSteps = kMostAtoms * kMaxOrder, kMostTwigs = kMaxAtoms * kMostSteps;
  using Fan = LeafPaths::Fan;

  // An atom of the graph, and the range of its twigs.
  struct Site {
    int spare, first, last;
    Fan fan;
  };
  // A possible leaf, with the paths that it would add.
  struct Twig {
    ByteCounts gains;
    LeafPaths::Moves moves;
    std::int16_t site, step, colour, order;
  };
  // A twig that may be hung beside the first. Its gains include the paths between the two.
  struct Companion {
    ByteCounts gains;
    int twig;
  };

  const Problem& problem_;
  const Automaton& automaton_;
  Stock& stock_;
  LeafPaths paths_;
  ByteCounts leeway_;        // the most room that may be left, if the lower bounds are to be met
  unsigned order_sums_ = 0;  // bit s: new bonds whose orders add up to s suit the hydrogens
  Site sites_[kMaxAtoms] = {};
  Twig twigs_[kMostTwigs], children_[kMostSteps];
  Companion companions_[kMostTwigs];
  int size_ = 0, companion_count_ = 0;
  std::vector<ByteCounts> crossings_;     // by two twigs: the paths from one to the other
  int path_to_[LeafPaths::kUnbuilt + 1];  // by atom: from the child at hand

  void find_order_sums(int hydrogens) {
    for (int colour = 0; colour < problem_.colour_count(); ++colour)
      hydrogens += stock_.left(colour) * stock_.valence(colour);
    order_sums_ = 0;
    for (int sum = stock_.left(); sum <= kMaxOrder * stock_.left(); ++sum)
      order_sums_ |= unsigned{problem_.allows_hydrogens(hydrogens - 2 * sum)} << sum;
  }

  void list_twigs_of_graph(const Graph& graph, AtomSet open, const StepSet* may_take,
                           const ByteCounts& room) {
    size_ = 0;
    for (int atom = 0; atom < graph.size; ++atom) {
      Site& site = sites_[atom];
      site.first = site.last = size_;
      site.spare = open & bit(atom) ? problem_.hydrogens(graph[atom]) : 0;
      StepSet steps = may_take[atom] & stock_.steps() & steps_within(site.spare);
      if (!steps) continue;
      LeafPaths::Path* path = site.fan.paths;
      const auto add = [&](int state, AtomSet, int end) {
        steps &= automaton_.states[state].allowed_before;
        *path++ = {static_cast<std::uint16_t>(state), static_cast<std::uint16_t>(end)};
      };
      const int colour = graph[atom].colour;
      add(colour, 0, atom);
      walk_paths<&State::onward_before>(automaton_, graph, atom, colour, bit(atom), add);
      site.fan.size = static_cast<int>(path - site.fan.paths);
      site.last = size_ += list_twigs(site.fan, atom, steps, room, twigs_ + size_);
    }
  }

  // Returns how many of the steps fit the room.
  int list_twigs(const Fan& fan, int site, StepSet steps, const ByteCounts& room, Twig* twigs) {
    const auto narrow = [](int value) { return static_cast<std::int16_t>(value); };
    int count = 0;
    for (int step : Members{steps}) {
      const ByteCounts gains = paths_.gains(fan, paths_.moves(step));
      twigs[count] = {gains,        paths_.moves(step),      narrow(site),
                      narrow(step), narrow(colour_of(step)), narrow(order_of(step))};
      count += (room - gains).none_negative();
    }
    return count;
  }

  bool fits(const ByteCounts& room, int order_sum) const {
    return room.from_zero_up_to(leeway_) & order_sums_ >> order_sum;
  }

  bool is_at_hand(const Twig& twig) const {
    return all_hold(stock_.left(twig.colour) > 0, twig.order <= sites_[twig.site].spare);
  }

  void hang(const Twig& twig) {
    stock_.take(twig.colour);
    sites_[twig.site].spare -= twig.order;
  }

  void unhang(const Twig& twig) {
    sites_[twig.site].spare += twig.order;
    stock_.put_back(twig.colour);
  }

  // The steps that a twig may take, once it has left the stock.
  StepSet steps_after(const Twig& twig, int parent_colour) const {
    return stock_.steps() & automaton_.allowed_after(parent_colour, twig.step) &
           steps_within(stock_.valence(twig.colour) - twig.order);
  }

  // Of the graphs in which this twig has children, or is else the first in the list.
  std::uint64_t count_from(int t, const ByteCounts& room) {
    const Twig& twig = twigs_[t];
    const Fan& parent = sites_[twig.site].fan;
    hang(twig);
    Fan fan;
    paths_.find_fan_of_leaf(parent, twig.colour, twig.moves, fan);
    const ByteCounts* const crossings = find_crossings(t, fan);
    const StepSet steps = steps_after(twig, parent.colour());
    std::uint64_t count = 0;
    if (stock_.left() == 1) {
      count = count_last_children(fan, steps, room, twig.order);
      for (int u = t; u < size_; ++u)
        count += all_hold(is_at_hand(twigs_[u]), fits(room - twigs_[u].gains - crossings[u],
                                                      twig.order + twigs_[u].order));
    } else {
      count = count_two_companions(list_companions(t, crossings, room), room, twig.order);
      const int children = list_twigs(fan, 0, steps, room, children_);
      for (const Twig* child = children_; child != children_ + children; ++child)
        count += count_after_child(twig, fan, *child, children_ + children, room);
    }
    unhang(twig);
    return count;
  }

  const ByteCounts* find_crossings(int t, const Fan& fan) {
    ByteCounts* const row = &crossings_[t * size_];
    for (int u = 0, size = size_; u < size; ++u) row[u] = {};
    for (int i = 1; i < fan.size; ++i) {
      const Site& site = sites_[fan.paths[i].end];
      for (int u = site.first, last = site.last; u < last; ++u)
        row[u] += paths_.gain_behind(fan.paths[i].state, twigs_[u].moves);
    }
    return row;
  }

  // Returns how many of them come before the twig in the list.
  int list_companions(int t, const ByteCounts* crossings, const ByteCounts& room) {
    int count = 0, earlier = 0;
    for (int u = 0, size = size_; u < size; ++u) {
      ByteCounts gains = twigs_[u].gains;
      gains += crossings[u];
      companions_[count] = {gains, u};
      const bool stays = all_hold(is_at_hand(twigs_[u]), (room - gains).none_negative());
      count += stays;
      earlier += stays & (u < t);
    }
    companion_count_ = count;
    return earlier;
  }

  std::uint64_t count_two_companions(int first, const ByteCounts& room, int order_sum) {
    const Companion* const end = companions_ + companion_count_;
    std::uint64_t count = 0;
    for (const Companion* second = companions_ + first; second != end; ++second) {
      const Twig& twig = twigs_[second->twig];
      const ByteCounts rest = room - second->gains;
      const ByteCounts* const crossings = &crossings_[second->twig * size_];
      hang(twig);
      for (const Companion* third = second; third != end; ++third)
        count += all_hold(is_at_hand(twigs_[third->twig]),
                          fits(rest - third->gains - crossings[third->twig],
                               order_sum + twig.order + twigs_[third->twig].order));
      unhang(twig);
    }
    return count;
  }

  // The last atom is a grandchild, a later child or a companion.
  std::uint64_t count_after_child(const Twig& twig, const Fan& parent, const Twig& child,
                                  const Twig* end, const ByteCounts& room) {
    const ByteCounts rest = room - child.gains;
    const int order_sum = twig.order + child.order;
    stock_.take(child.colour);
    Fan fan;
    paths_.find_fan_of_leaf(parent, child.colour, child.moves, fan);
    std::uint64_t count =
        count_last_children(fan, steps_after(child, twig.colour), rest, order_sum);
    const int to_parent = child.moves[twig.colour].state_in_front;
    const int spare = stock_.valence(twig.colour) - order_sum;
    for (const Twig* last = &child; last != end; ++last)
      count += all_hold(stock_.left(last->colour) > 0, last->order <= spare,
                        fits(rest - last->gains - paths_.gain_behind(to_parent, last->moves),
                             order_sum + last->order));
    count += count_last_companions(fan, rest, order_sum);
    stock_.put_back(child.colour);
    return count;
  }

  std::uint64_t count_last_children(const Fan& fan, StepSet steps, const ByteCounts& room,
                                    int order_sum) const {
    std::uint64_t count = 0;
    for (int step : Members{steps})
      count += fits(room - paths_.gains(fan, paths_.moves(step)), order_sum + order_of(step));
    return count;
  }

  // A child's paths run at most one bond into the graph, so no two of them reach the same site.
  std::uint64_t count_last_companions(const Fan& child, const ByteCounts& room, int order_sum) {
    for (int i = 1; i < child.size; ++i) path_to_[child.paths[i].end] = child.paths[i].state;
    std::uint64_t count = 0;
    for (int k = 0; k < companion_count_; ++k) {
      const Twig& last = twigs_[companions_[k].twig];
      const ByteCounts& crossing = paths_.gain_behind(path_to_[last.site], last.moves);
      count += all_hold(stock_.left(last.colour) > 0,
                        fits(room - companions_[k].gains - crossing, order_sum + last.order));
    }
    for (int i = 1; i < child.size; ++i) path_to_[child.paths[i].end] = paths_.none();
    return count;
  }
};

}  // namespace bib2aug
