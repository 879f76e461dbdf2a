// The search by parts, which settles what a graph is made of before it puts any graph together.
// This is its first stage: every count of triangles and stars that the census may allow.
#pragma once

#include <tuple>
#include <vector>

#include "blueprint.hpp"
#include "joining.hpp"
#include "lookahead.hpp"

namespace bib2aug {

// Stars with rare bonds go first: the paths through those are then soon complete, and checked.
inline std::vector<int> stars_by_rarity(const Problem& problem, const Automaton& automaton,
                                        const Census& census) {
  using Rarity = std::vector<std::tuple<int, int, int, int>>;
  std::vector<std::pair<Rarity, int>> ranked;
  for (std::size_t number = 0; number < census.stars.size(); ++number) {
    const Census::Star& star = census.stars[number];
    if (star.variable == Census::kImpossible) continue;
    Rarity rarity;
    for (int step : star.steps) {
      const int back = step_of(star.colour, order_of(step));
      const int bonds =
          automaton.counters[automaton.counter_at(automaton.next(star.colour, step))].upper;
      rarity.emplace_back(problem.colours[star.colour].upper, bonds, std::min(step, back),
                          std::max(step, back));
    }
    std::sort(rarity.begin(), rarity.end());
    rarity.emplace_back(kUnbounded, 0, 0, 0);  // a star with more bonds goes before its own part
    ranked.emplace_back(std::move(rarity), number);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<int> order;
  for (const auto& [rarity, number] : ranked) order.push_back(number);
  return order;
}

class Inventory {
 public:
  std::function<void(const Graph&)> emit;

  Inventory(const Problem& problem, const Automaton& automaton, const Blueprint& blueprint,
            Cursor& cursor, Effort effort, const Target* target = nullptr)
      : problem_(problem),
        census_(blueprint.census),
        uses_simplex_(effort != Effort::kNone),
        cursor_(cursor),
        star_order_(stars_by_rarity(problem, automaton, census_)),
        ranges_(census_.system),
        parts_(census_),
        balls_(census_, *blueprint.walks),
        small_rings_(problem, census_, *blueprint.walks),
        prospects_(problem, census_, *blueprint.walks, balls_, ranges_),
        assembly_(problem, automaton, blueprint, cursor, emit),
        dealing_(census_, *blueprint.walks, parts_, balls_, small_rings_, assembly_, cursor),
        joining_(census_, *blueprint.walks, parts_, balls_, prospects_, dealing_, cursor) {
    for (const Census::Triangle& triangle : census_.triangles)
      if (triangle.variable != Census::kImpossible) variables_.push_back(triangle.variable);
    for (int star : star_order_) variables_.push_back(census_.stars[star].variable);
    for (const Census::Star& star : census_.stars)
      if (star.variable != Census::kImpossible && star.distinct_ports.empty())
        ranges_.cap(star.variable, 0);
    parts_.target = target;
  }

  void run() {
    if (balls_.is_full()) balls_.forget();
    if (ranges_.rows_in_reach()) choose(0, prospects_.all);
  }

 private:
  using Live = Prospects::Live;

  const Problem& problem_;
  const Census& census_;
  bool uses_simplex_;
  Cursor& cursor_;
  std::vector<int> star_order_, variables_;
  Ranges ranges_;
  Parts parts_;
  Balls balls_;
  SmallRings small_rings_;
  Prospects prospects_;
  Assembly assembly_;
  Dealing dealing_;
  Joining joining_;
  Lanes excused_;

  // Each branch is the next variable that is not zero, with its count.
  void choose(std::size_t first, const Live live) {
    cursor_.branch([&] {
      const std::size_t start = ranges_.mark();
      Live without = live;
      bool alive = true;
      for (std::size_t i = first; alive && i < variables_.size() && !cursor_.stopped(); ++i) {
        const int variable = variables_[i];
        const Range range = ranges_[variable];
        if (!range.upper) continue;
        const std::size_t mark = ranges_.mark();
        for (int count = std::max(range.lower, 1); count <= range.upper; ++count) {
          if (!is_wanted(variable, count)) continue;
          Live with = without;
          if (ranges_.narrow(variable, {count, count}))
            cursor_.visit(
                i * kCountsPerBranch + count, [&] { return may_go_on(with); },
                [&] { choose(i + 1, with); });
          ranges_.restore(mark);
        }
        alive = is_wanted(variable, 0) && ranges_.cap(variable, 0) && may_go_on(without);
      }
      if (alive) cursor_.visit(variables_.size() * kCountsPerBranch, [&] { finish(without); });
      ranges_.restore(start);
    });
  }

  bool is_wanted(int variable, int count) const {
    return !parts_.target || parts_.target->count_of(variable) == count;
  }

  // Notes the most of each part that there may be. False while the triangles are undecided.
  bool note_parts() {
    for (int star : star_order_) parts_.atoms[star] = ranges_[census_.stars[star].variable].upper;
    for (std::size_t kind = 0; kind < parts_.triangles.size(); ++kind) {
      const Range range = ranges_.of(census_.triangles[kind].variable);
      if ((parts_.triangles[kind] = range.upper) != range.lower) return false;
    }
    return true;
  }

  bool walks_may_fit(Live& live) {
    cursor_.burn((live.last - live.first + census_.joints.size()) / 8);
    return small_rings_.find_excuse(parts_, excused_) && prospects_.narrow(live, excused_);
  }

  bool may_go_on(Live& live) {
    parts_.rings = problem_.max_rings();
    if (note_parts() && !walks_may_fit(live)) return false;
    if (!uses_simplex_ || cursor_.retracing()) return true;
    const std::uint64_t before = ranges_.work();
    const bool alive = ranges_.may_be_solved();
    cursor_.burn((ranges_.work() - before) / 200);
    return alive;
  }

  void finish(Live live) {
    note_parts();
    parts_.stars.clear();
    int surplus_ends = 0;
    for (int star : star_order_) {
      if (parts_.atoms[star]) parts_.stars.push_back(star);
      surplus_ends -= 2 * parts_.atoms[star];
      for (int port : census_.stars[star].distinct_ports)
        surplus_ends += parts_.atoms[star] * census_.ports[port].count;
    }
    const int rings = parts_.rings = surplus_ends / 2 + 1;
    if (rings < 0 || rings > kMaxRings || !(problem_.ring_counts >> rings & 1)) return;
    if (parts_.triangle_count() > kMostTriangles[rings]) return;
    if (cap_joints() && walks_may_fit(live)) joining_.run(ranges_);
  }

  bool cap_joints() {
    const auto ends = [&](int port) {
      return parts_.atoms[census_.ports[port].star] * census_.ports[port].count;
    };
    for (const Census::Joint& joint : census_.joints)
      if (!ranges_.cap(joint.variable, std::min(ends(joint.a), ends(joint.b)))) return false;
    return true;
  }
};

}  // namespace bib2aug
