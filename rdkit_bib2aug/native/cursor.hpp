// Positions in the search tree, and the cursor that confines a search to a span of them.
// Threads, checkpoints, estimates and the seed-first order are all built on this.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "graph.hpp"

namespace bib2aug {

constexpr double kNoDeadline = 1e9;  // seconds

// The rank of the branch taken at each depth. Results come in the order of their positions.
using Position = std::vector<std::uint32_t>;

// The positions from `start` up to, but not including, `end`. An empty end is the tree's end.
struct Span {
  Position start, end;
};

inline Position after_subtree(Position position) {
  if (!position.empty()) ++position.back();
  return position;
}

// Cuts a span into consecutive spans, one for each depth of its start down to `deepest`.
inline std::vector<Span> split(const Span& span, std::size_t deepest = SIZE_MAX) {
  std::vector<Span> pieces;
  Position from = span.start;
  Position ancestor = span.start;
  if (ancestor.size() > deepest) ancestor.resize(deepest);
  for (; !ancestor.empty(); ancestor.pop_back()) {
    Position to = after_subtree(ancestor);
    if (!span.end.empty() && to >= span.end) break;
    pieces.push_back({std::move(from), to});
    from = std::move(to);
  }
  pieces.push_back({std::move(from), span.end});
  return pieces;
}

class Cursor {
 public:
  using Clock = std::chrono::steady_clock;

  Position guide;  // branch indices of a descent that goes first, and so has rank 0 throughout
  const std::atomic<bool>* cancelled = nullptr;
  std::uint64_t nodes = 0, burnt = 0;
  std::optional<Position> resume;       // where to go on, if the span was not finished
  std::vector<std::uint32_t> branches;  // ranks of the viable nodes at the horizon

  // With a horizon, nodes at that depth are listed instead of searched.
  void begin(const Span& span, double seconds, int horizon = -1) {
    span_ = span;
    deadline_ = Clock::now() +
                std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
    horizon_ = horizon;
    depth_ = 0;
    nodes = 0;
    fuel_ = kFuel;
    stopped_ = pausing_ = false;
    resume.reset();
    branches.clear();
    ties_[0] = (span.start.empty() ? 0 : kStart) | (span.end.empty() ? 0 : kEnd) |
               (guide.empty() ? 0 : kGuide);
  }

  bool stopped() const { return stopped_; }
  bool listing() const { return horizon_ >= 0; }
  bool retracing() const { return ties_[depth_] & kStart; }
  bool owns_subtree() const { return !ties_[depth_] && !listing(); }
  Position position() const { return Position(ranks_, ranks_ + depth_); }
  void stop() { stopped_ = true; }
  // Accounts for other work, in nodes that would take as long.
  void burn(std::uint64_t work) {
    fuel_ -= static_cast<std::int64_t>(work);
    burnt += work;
  }

  // Stops at the next node, from where the span can be resumed.
  void pause() {
    pausing_ = true;
    fuel_ = 0;
  }

  // Runs the loop over a node's branches; twice on the guide, to take its branch first.
  template <class Loop>
  void branch(Loop&& loop) {
    if (ties_[depth_] & kGuide) {
      ties_[depth_] |= kGuidePass;
      loop();
      ties_[depth_] &= ~kGuidePass;
    }
    loop();
  }

  // The index must not depend on any pruning that comes and goes: put that in `viable`.
  template <class Viable, class Descend>
  void visit(std::uint32_t index, Viable&& viable, Descend&& descend) {
    ranks_[depth_] = index;
    ties_[depth_ + 1] = 0;
    if (stopped_ || (ties_[depth_] && !within_span(index))) return;
    if (--fuel_ < 0 && !refuel()) return;
    ++nodes;
    ++depth_;
    if (viable()) {
      if (depth_ == horizon_)
        branches.push_back(ranks_[depth_ - 1]);
      else
        descend();
    }
    --depth_;
  }

  template <class Descend>
  void visit(std::uint32_t index, Descend&& descend) {
    visit(index, [] { return true; }, descend);
  }

 private:
  // Which of the known positions the current one is a proper prefix of.
  static constexpr int kStart = 1, kEnd = 2, kGuide = 4, kGuidePass = 8;
  static constexpr int kFuel = 512;  // nodes between looks at the clock
  static constexpr int kMaxDepth = 6 * kMaxAtoms;

  Span span_;
  Clock::time_point deadline_;
  int horizon_ = -1, depth_ = 0;
  std::int64_t fuel_ = 0;
  bool stopped_ = false, pausing_ = false;
  std::uint32_t ranks_[kMaxDepth] = {};
  int ties_[kMaxDepth + 1] = {};

  bool within_span(std::uint32_t index) {
    const int ties = ties_[depth_];
    const std::size_t below = depth_ + 1;
    if (cancelled && *cancelled) {
      stopped_ = true;
      return false;
    }
    if (ties & kGuide) {
      const bool guided = index == guide[depth_];
      if (guided != bool(ties & kGuidePass)) return false;
      ranks_[depth_] = guided ? 0 : index + 1;
      if (guided && below < guide.size()) ties_[below] |= kGuide;
    }
    const std::uint32_t rank = ranks_[depth_];
    if (ties & kEnd && rank >= span_.end[depth_]) {
      if (rank > span_.end[depth_] || below == span_.end.size()) {
        stopped_ = true;
        return false;
      }
      ties_[below] |= kEnd;
    }
    if (ties & kStart && rank <= span_.start[depth_]) {
      if (rank < span_.start[depth_]) return false;
      if (below < span_.start.size()) ties_[below] |= kStart;
    }
    return true;
  }

  bool refuel() {
    // Pausing on the way down to the start would make no progress.
    if (ties_[depth_] & kStart && ranks_[depth_] == span_.start[depth_]) return true;
    fuel_ = kFuel;
    if (!pausing_ && Clock::now() < deadline_ && !(cancelled && *cancelled)) return true;
    resume = Position(ranks_, ranks_ + depth_ + 1);
    stopped_ = true;
    return false;
  }
};

}  // namespace bib2aug
