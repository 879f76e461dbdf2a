// A problem made ready for searching,
// and the state with which one thread searches spans of it.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "growth.hpp"
#include "painting.hpp"

namespace bib2aug {

constexpr double kNoDeadline = 1e9;  // seconds

// Shared between threads, and never changed.
struct Plan {
  Problem problem;
  std::optional<Problem> skeletons;
  Automaton automaton;
  Position guide;

  explicit Plan(Problem asked)
      : problem(std::move(asked)), skeletons(skeleton_problem(problem)), automaton(grown()) {
    if (problem.seed) find_seed();
  }

  const Problem& grown() const { return skeletons ? *skeletons : problem; }

 private:
  void find_seed() {
    Cursor cursor;
    cursor.begin({}, kNoDeadline);
    Growth growth(problem, automaton, cursor, Effort::kNone);
    growth.target = &*problem.seed;
    growth.emit = [&](const Graph&) {
      guide = cursor.position();
      cursor.stop();
    };
    growth.run();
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
      : output_(plan.problem, plan.automaton, cursor_),
        growth_(plan.grown(), plan.automaton, cursor_, effort) {
    cursor_.guide = plan.guide;
    cursor_.cancelled = cancelled;
    output_.format = format;
    if (plan.skeletons) {
      painting_.emplace(plan.problem, cursor_, output_);
      growth_.emit = [this](const Graph& skeleton) { painting_->paint(skeleton); };
    } else {
      growth_.emit = [this](const Graph& graph) { output_.add(graph); };
      if (format == Format::kCount)
        growth_.add_count = [this](std::uint64_t count) { output_.add_count(count); };
    }
  }

  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  // Searches until the span, the time or the space runs out.
  Batch run(const Span& span, double seconds, std::size_t bytes, int horizon = -1) {
    cursor_.begin(span, seconds, horizon);
    output_.capacity = bytes;
    growth_.run();
    return {std::exchange(output_.buffer, {}), std::exchange(output_.graphs, 0), cursor_.nodes,
            cursor_.resume};
  }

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
  Growth growth_;
  std::optional<Painting> painting_;
};

}  // namespace bib2aug
