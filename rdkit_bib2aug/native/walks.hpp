// Counts of the walks of four bonds, as short vectors with a lane for each bounded path.
// A walk never turns back, so it is a path unless it runs round a triangle or a square.
#pragma once

#include <unordered_map>
#include <vector>

#include "census.hpp"
#include "lanes.hpp"

namespace bib2aug {

class Walks {
 public:
  // With no atom past this many bonds, no lane can overflow.
  static constexpr int kMaxDegree = 6;
  static constexpr std::int16_t kMostPerBondEnd = 63;

  using Walk = std::array<int, 5>;  // steps; of the first, only the colour counts

  std::vector<Loop> squares;  // the kinds that the bounds on shorter paths allow
  int blocks = 0;
  Lanes lower, upper;

  Walks(const Problem& problem, const Automaton& automaton, const Census& census)
      : problem_(problem), automaton_(automaton), lanes_(automaton.counters.size(), kNoLane) {
    for (const State& state : automaton.states)
      if (state.length == 4 && state.counter > Automaton::kBanned &&
          lanes_[state.counter] == kNoLane)
        lanes_[state.counter] = listed_lanes_++;
    // With no walks to count, squares need no watching.
    if (!listed_lanes_ && !problem.ban_long && !bans_any(automaton)) return;
    // A square that is no ring of its own is the rim of two triangles.
    if (problem.max_rings() && problem.ring_sizes & (bit(2) | bit(3))) find_squares({4, {}}, 0);
    const auto excuse = [&](const Walk& walk) {
      if (counter_of(walk) == Automaton::kBanned) excused_.emplace(name_of(walk), excused_.size());
    };
    for (const Loop& square : squares) for_each_round(square, excuse);
    for (const Census::Triangle& triangle : census.triangles) {
      for_each_round(triangle.loop, excuse);
      for (int corner = 0; corner < 3; ++corner)
        for (int step :
             Members{automaton.states[colour_of(triangle.loop.step(corner))].allowed_before})
          for_each_lasso(triangle.loop, corner, step, [&](const Walk& walk) {
            const Walk path{walk[1], walk[2], walk[3], walk[4]};
            if (counter_of(path, 3) != Automaton::kBanned) excuse(walk);
          });
    }
    set_bounds();
  }

  // False if the walk is banned and no small ring could excuse it.
  bool count(const Walk& walk, Block* counts) const {
    const int counter = counter_of(walk);
    int lane = lanes_[counter];
    if (counter == Automaton::kBanned) {
      const auto found = excused_.find(name_of(walk));
      if (found == excused_.end()) return false;
      lane = listed_lanes_ + found->second % kLanesForBans;
    }
    if (lane != kNoLane) add_to_lane(counts, lane, 1);
    return true;
  }

  // The walks that stay on the ring.
  template <class Visit>
  static void for_each_round(const Loop& loop, Visit&& visit) {
    for (int i = 0; i < loop.size; ++i)
      visit({loop.step(i), loop.step(i + 1), loop.step(i + 2), loop.step(i + 3), loop.step(i + 4)});
  }

  // The two walks that go round a triangle from a corner, and leave it there by a step.
  template <class Visit>
  static void for_each_lasso(const Loop& loop, int corner, int step, Visit&& visit) {
    const Loop other = loop.reversed();
    const int a = corner, b = 2 - corner;
    visit({loop.step(a), loop.step(a + 1), loop.step(a + 2), loop.step(a), step});
    visit({other.step(b), other.step(b + 1), other.step(b + 2), other.step(b), step});
  }

 private:
  static constexpr int kNoLane = -1;
  // No count of paths is negative, so banned paths can share a lane that must add up to nothing.
  static constexpr int kLanesForBans = 24;

  const Problem& problem_;
  const Automaton& automaton_;
  std::vector<int> lanes_;  // by counter
  int listed_lanes_ = 0;
  std::unordered_map<std::uint64_t, int> excused_;  // banned words that a small ring can spell

  static bool bans_any(const Automaton& automaton) {
    return std::any_of(automaton.states.begin(), automaton.states.end(), [](const State& state) {
      return state.length == 4 && state.counter == Automaton::kBanned;
    });
  }

  int counter_of(const Walk& walk, int bonds = 4) const {
    int state = colour_of(walk[0]);
    for (int i = 1; i <= bonds && state != Automaton::kFree; ++i)
      state = automaton_.next(state, walk[i]);
    return automaton_.counter_at(state);
  }

  static std::uint64_t name_of(const Walk& walk) {
    std::uint64_t forward = colour_of(walk[0]), backward = colour_of(walk[4]);
    for (int i = 1; i <= 4; ++i) {
      forward = forward << 6 | walk[i];
      backward = backward << 6 | step_of(colour_of(walk[4 - i]), order_of(walk[5 - i]));
    }
    return std::min(forward, backward);
  }

  void find_squares(Loop loop, int known) {
    if (known == 4) {
      if (loop.spelling() == loop.name() && may_have(loop)) squares.push_back(loop);
      return;
    }
    const StepSet steps = known ? automaton_.states[colour_of(loop.steps[known - 1])].allowed_before
                                : bits_below(problem_.colour_count() * kMaxOrder);
    for (int step : Members{steps}) {
      loop.steps[known] = step;
      if (order_of(step) < problem_.colours[colour_of(step)].valence) find_squares(loop, known + 1);
    }
  }

  bool may_have(const Loop& square) const {
    std::unordered_map<int, int> atoms, paths;
    bool fits = true;
    for_each_round(square, [&](const Walk& walk) {
      const Colour& colour = problem_.colours[colour_of(walk[0])];
      fits &= ++atoms[colour_of(walk[0])] <= colour.upper &&
              order_of(walk[0]) <= problem_.max_bond_order &&
              order_of(walk[0]) + order_of(walk[1]) <= colour.valence;
      for (int bonds = 1; bonds <= 3; ++bonds) {
        const int counter = counter_of(walk, bonds);
        fits &= ++paths[counter] <= automaton_.counters[counter].upper;
      }
    });
    return fits;
  }

  void set_bounds() {
    const int lanes = listed_lanes_ + std::min<int>(excused_.size(), kLanesForBans);
    blocks = blocks_for(std::max(lanes, 1));
    lower = upper = Lanes(blocks);
    for (std::size_t counter = 0; counter < lanes_.size(); ++counter) {
      if (lanes_[counter] == kNoLane) continue;
      add_to_lane(lower.data(), lanes_[counter], automaton_.counters[counter].lower);
      add_to_lane(upper.data(), lanes_[counter], automaton_.counters[counter].upper);
    }
  }
};

}  // namespace bib2aug
