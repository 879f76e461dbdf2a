// A problem made ready for searching,
// and the state with which one thread searches spans of it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "growth.hpp"
#include "inventory.hpp"
#include "limb_count.hpp"
#include "limb_maker.hpp"
#include "painting.hpp"

namespace bib2aug {

// Each route has its own search tree, and so its own order of results.
enum class Route { kGrowth, kParts };

// Shared between threads, and never changed.
struct Plan {
  Problem problem;
  std::optional<Problem> skeletons;
  Automaton automaton;
  std::optional<Blueprint> blueprint;  // present if the search goes by parts
  std::unique_ptr<const Limbs> limbs;  // present if a count goes by limbs
  Position guide;

  // A problem that cannot go by parts is grown.
  Plan(Problem asked, Route route)
      : problem(std::move(asked)), skeletons(skeleton_problem(problem)), automaton(grown()) {
    if (route == Route::kParts && problem.bounds_paths() && !automaton.contradictory &&
        !blueprint.emplace(problem, automaton).walks)
      blueprint.reset();
    if (problem.seed) find_seed();
  }

  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  const Problem& grown() const { return skeletons ? *skeletons : problem; }

  // A plan that is only for counting; nothing, if the problem does not suit a count by limbs.
  std::shared_ptr<Plan> by_limbs() const {
    if (skeletons || problem.seed) return nullptr;
    auto plan = std::make_shared<Plan>(problem, Route::kGrowth);
    plan->limbs = LimbMaker::make(plan->problem, plan->automaton);
    return plan->limbs ? plan : nullptr;
  }

 private:
  void find_seed() {
    Cursor cursor;
    const auto search = [&](auto&& engine) {
      engine.emit = [&](const Graph&) {
        guide = cursor.position();
        cursor.stop();
      };
      cursor.begin({}, kNoDeadline);
      engine.run();
    };
    if (blueprint) {
      const Target target(blueprint->census, *problem.seed);
      search(Inventory(problem, automaton, *blueprint, cursor, Effort::kNone, &target));
    } else {
      search(Growth(problem, automaton, cursor, Effort::kNone, &*problem.seed));
    }
  }
};

// The results of a span, or of its beginning.
struct Batch {
  std::string data;
  std::uint64_t graphs = 0, nodes = 0;
  std::optional<Position> resume;
};

class Search {
 public:
  Search(const Plan& plan, Format format, Effort effort = Effort::kAdaptive,
         const std::atomic<bool>* cancelled = nullptr)
      : output_(plan.problem, plan.automaton, cursor_) {
    cursor_.guide = plan.guide;
    cursor_.cancelled = cancelled;
    output_.format = format;
    const auto add = [this](const Graph& graph) { output_.add(graph); };
    const auto add_count = [this](std::uint64_t count) { output_.add_count(count); };
    if (plan.limbs && format == Format::kCount) {
      limb_count_.emplace(plan.problem, plan.automaton, *plan.limbs, cursor_, add_count);
      return;
    }
    if (plan.blueprint) {
      inventory_.emplace(plan.problem, plan.automaton, *plan.blueprint, cursor_, effort).emit = add;
      return;
    }
    Growth& growth = growth_.emplace(plan.grown(), plan.automaton, cursor_, effort);
    if (plan.skeletons) {
      painting_.emplace(plan.problem, cursor_, output_);
      growth.emit = [this](const Graph& skeleton) { painting_->paint(skeleton); };
    } else {
      growth.emit = add;
      if (format == Format::kCount) growth.add_count = add_count;
    }
  }

  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  // Searches until the span, the time or the space runs out.
  Batch run(const Span& span, double seconds, std::size_t bytes, int horizon = -1) {
    cursor_.begin(span, seconds, horizon);
    output_.capacity = bytes;
    if (limb_count_) limb_count_->run();
    if (inventory_) inventory_->run();
    if (growth_) growth_->run();
    return {std::exchange(output_.buffer, {}), std::exchange(output_.graphs, 0), cursor_.nodes,
            cursor_.resume};
  }

  // Work other than nodes, over all runs so far.
  std::uint64_t burnt() const { return cursor_.burnt; }

  // Looks at one node: its result, if it is one, and the positions of its children.
  Batch expand(const Position& node, std::vector<Position>& children) {
    const int horizon = static_cast<int>(node.size()) + 1;
    Batch batch = run({node, after_subtree(node)}, kNoDeadline, std::string::npos, horizon);
    for (std::uint32_t rank : cursor_.branches) {
      children.push_back(node);
      children.back().push_back(rank);
    }
    return batch;
  }

 private:
  Cursor cursor_;
  Output output_;
  std::optional<LimbCount> limb_count_;
  std::optional<Inventory> inventory_;
  std::optional<Growth> growth_;
  std::optional<Painting> painting_;
};

}  // namespace bib2aug
