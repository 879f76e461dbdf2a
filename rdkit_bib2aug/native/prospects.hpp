// Pruning on paths of four bonds before the joints are known.
// It keeps the balls that remain possible, bounds the walks by them, and drops the joints they
// lack.
#pragma once

#include <vector>

#include "balls.hpp"
#include "ranges.hpp"

namespace bib2aug {

class Prospects {
 public:
  // A stretch of the stack of balls, in the order of their stars.
  struct Live {
    std::size_t first = 0, last = 0;
  };

  Live all;

  Prospects(const Problem& problem, const Census& census, const Walks& walks, Balls& balls,
            Ranges& ranges)
      : problem_(problem),
        census_(census),
        walks_(walks),
        ranges_(ranges),
        blocks_(walks.blocks),
        fewest_(census.stars.size() * blocks_),
        most_(fewest_),
        margin_(blocks_),
        undecided_(problem.colour_count() * blocks_),
        held_(2 * census.system.variables.size()) {
    FarPorts far;
    for (std::size_t star = 0; blocks_ && star < census.stars.size(); ++star)
      if (census.stars[star].variable != Census::kImpossible) list_balls(balls, star, 0, far);
    balls.keeps_balls = blocks_;
    all.last = stack_.size();
  }

  // These three hold from one call of narrow to the next. The first two are of one ball.
  const Block* fewest(int star) const { return fewest_.data() + star * blocks_; }
  const Block* most(int star) const { return most_.data() + star * blocks_; }
  const Margin* margin() const { return margin_.data(); }

  // False if the walks cannot come within their bounds, given that small rings excuse so many.
  bool narrow(Live& live, const Lanes& excused) {
    if (!blocks_) return true;
    stack_.resize(std::max(stack_.size(), 2 * live.last - live.first));
    if (!keep_those_with_joints(live) || !bound_walks(excused)) return false;
    keep_those_within_margin(live);
    return std::all_of(census_.joints.begin(), census_.joints.end(),
                       [&](const Census::Joint& joint) {
                         return (held_[census_.side(joint.a, joint.b)] == round_ &&
                                 held_[census_.side(joint.b, joint.a)] == round_) ||
                                ranges_.cap(joint.variable, 0);
                       });
  }

 private:
  // The walks on those atoms of a colour whose stars are not yet chosen.
  struct Undecided {
    Block most_each, most_in_all;
  };

  const Problem& problem_;
  const Census& census_;
  const Walks& walks_;
  Ranges& ranges_;
  int blocks_;
  std::vector<const Ball*> stack_;
  Lanes fewest_, most_;
  std::vector<Margin> margin_;
  std::vector<Undecided> undecided_;
  std::vector<std::uint64_t> held_;  // by side: the last round in which a ball had it
  std::uint64_t round_ = 0;

  void list_balls(Balls& balls, int star, std::size_t at, FarPorts& far) {
    const Census::Star& kind = census_.stars[star];
    if (at == kind.steps.size()) {
      FarPorts sorted = far;
      std::sort(sorted.begin(), sorted.end());
      if (const Ball& ball = balls.ball(star, sorted); ball.possible) stack_.push_back(&ball);
      return;
    }
    if (census_.is_tip(kind.steps[at])) return list_balls(balls, star, at + 1, far);
    const bool repeats = at && kind.steps[at] == kind.steps[at - 1];
    for (std::size_t port = repeats ? far.back() : 0; port < census_.ports.size(); ++port) {
      if (census_.joint(kind.ports[kind.steps[at]], port) == Census::kImpossible) continue;
      far += static_cast<char16_t>(port);
      list_balls(balls, star, at + 1, far);
      far.pop_back();
    }
  }

  bool has_joints(const Ball& ball) const {
    return std::all_of(ball.sockets.begin(), ball.sockets.end(), [&](const Socket& socket) {
      return socket.count <= ranges_[socket.side / 2].upper << (socket.side == socket.opposite);
    });
  }

  bool keep_those_with_joints(Live& live) {
    std::size_t from = live.first, to = live.last;
    for (int star = 0; star < static_cast<int>(census_.stars.size()); ++star) {
      const int variable = census_.stars[star].variable;
      if (variable == Census::kImpossible) continue;
      Block *fewest = &fewest_[star * blocks_], *most = &most_[star * blocks_];
      const std::size_t before = to;
      for (; from < live.last && stack_[from]->star == star; ++from) {
        const Ball& ball = *stack_[from];
        if (!ranges_[variable].upper || !has_joints(ball)) continue;
        for (int b = 0; b < blocks_; ++b) {
          fewest[b] = to == before ? ball.walks[b] : least(fewest[b], ball.walks[b]);
          most[b] = to == before ? ball.walks[b] : greatest(most[b], ball.walks[b]);
        }
        stack_[to++] = &ball;
      }
      if (to == before && !ranges_.cap(variable, 0)) return false;
    }
    live = {live.last, to};
    return true;
  }

  bool bound_walks(const Lanes& excused) {
    for (int b = 0; b < blocks_; ++b) margin_[b] = {walks_.upper[b] + excused[b], -walks_.lower[b]};
    std::fill(undecided_.begin(), undecided_.end(), Undecided{});
    int decided[kMaxColours] = {};
    for (int star = 0; star < static_cast<int>(census_.stars.size()); ++star) {
      const Census::Star& kind = census_.stars[star];
      const Range count = ranges_.of(kind.variable);
      if (!count.upper) continue;
      decided[kind.colour] += count.lower;
      for (int b = 0; b < blocks_; ++b) {
        margin_[b].above -= times(fewest(star)[b], count.lower);
        margin_[b].below += times(most(star)[b], count.lower);
        if (count.upper == count.lower) continue;
        auto& [each, in_all] = undecided_[kind.colour * blocks_ + b];
        each = greatest(each, most(star)[b]);
        in_all =
            least(in_all + times(most(star)[b], count.upper - count.lower), Block{} + kMostInLane);
      }
    }
    Block overdraft{};
    for (int b = 0; b < blocks_; ++b) {
      for (int colour = 0; colour < problem_.colour_count(); ++colour) {
        const auto [each, in_all] = undecided_[colour * blocks_ + b];
        margin_[b].below +=
            least(times(each, problem_.colours[colour].upper - decided[colour]), in_all);
      }
      overdraft |= margin_[b].overdraft();
    }
    return !any_negative(overdraft);
  }

  void keep_those_within_margin(Live& live) {
    ++round_;
    std::size_t to = live.first;
    for (std::size_t i = live.first; i < live.last; ++i) {
      const Ball& ball = *stack_[i];
      const bool is_counted = ranges_[census_.stars[ball.star].variable].lower;
      Block overdraft{};
      for (int b = 0; b < blocks_; ++b)
        overdraft |= is_counted ? (margin_[b].above + fewest(ball.star)[b] - ball.walks[b]) |
                                      (margin_[b].below - most(ball.star)[b] + ball.walks[b])
                                : margin_[b].above - ball.walks[b];
      if (any_negative(overdraft)) continue;
      stack_[to++] = &ball;
      for (const Socket& socket : ball.sockets) held_[socket.side] = round_;
    }
    live.last = to;
  }
};

}  // namespace bib2aug
