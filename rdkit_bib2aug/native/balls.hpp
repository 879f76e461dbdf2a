// A ball is a star together with the stars of its neighbours, and fixes the walks centred on it.
// This keeps the ways to deal out the joints of one kind of star among its atoms.
#pragma once

#include <string>
#include <unordered_map>

#include "walks.hpp"

namespace bib2aug {

// The ports at the far ends of some joints, in ascending order.
using FarPorts = std::u16string;

// Orders the balls of a star as their ports do.
inline std::uint64_t rank_of(const FarPorts& far) {
  std::uint64_t rank = 0;
  for (int port : far) rank = rank << Census::kPortBits | port;
  return rank;
}

// The like joints of one ball. Their side meets the opposite side on a neighbour.
struct Socket {
  int port, side, opposite, order, count;
};

struct Ball {
  int star;
  std::vector<Socket> sockets;
  std::uint64_t rank;
  Lanes walks;
  bool possible = true;  // false if it holds a banned walk that no small ring can excuse

  int count(int side) const {
    for (const Socket& socket : sockets)
      if (socket.side == side) return socket.count;
    return 0;
  }

  bool is_leaf() const { return sockets.size() == 1 && sockets[0].count == 1; }
};

// Joints still to deal out. The next ball takes the first of them, so only its others are a choice.
struct Deal {
  struct Choice {
    const Ball* ball;
    Deal* rest;
  };

  int star;
  FarPorts far;
  double subsets;      // of the joints: a measure of how many choices lie ahead
  Lanes fewest, most;  // walks that the remaining balls can hold
  std::vector<Choice> choices;
  bool expanded = false;
  bool dead = false;  // set only where known from the start, so that no order depends on the past

  bool done() const { return far.empty(); }
};

class Balls {
 public:
  bool keeps_balls = false;

  Balls(const Census& census, const Walks& walks) : census_(census), walks_(walks) { forget(); }

  bool is_full() const { return bytes_ > kMostBytes; }

  // Ends the life of every deal, and of every ball unless they are kept.
  void forget() {
    deals_.assign(census_.stars.size(), {});
    if (!keeps_balls) balls_.assign(census_.stars.size(), {});
    bytes_ = 0;
    is_fresh_ = true;
  }

  // What the first joints after forgetting need would be made again at once, so it does not count.
  void note_joints_complete() {
    if (std::exchange(is_fresh_, false)) bytes_ = 0;
  }

  const Ball& ball(int star, const FarPorts& far) {
    const auto [place, is_new] = balls_[star].try_emplace(far);
    if (is_new) place->second = make_ball(star, far);
    return place->second;
  }

  Deal& deal(int star, const FarPorts& far) {
    const auto [place, is_new] = deals_[star].try_emplace(far);
    Deal& deal = place->second;
    if (!is_new) return deal;
    deal = {star, far, subsets_of(far), Lanes(walks_.blocks), Lanes(walks_.blocks), {}};
    bytes_ += 2 * (sizeof(Deal) + walks_.blocks * sizeof(Block));
    if (deal.done()) return deal;
    // A large deal gets crude bounds, and its choices only when they are asked for.
    if (deal.subsets <= kMostSubsets) {
      find_bounds(deal);
    } else {
      for (Block& block : deal.most)
        block += static_cast<std::int16_t>(Walks::kMostPerBondEnd * far.size());
    }
    return deal;
  }

  const std::vector<Deal::Choice>& choices(Deal& deal) {
    if (!std::exchange(deal.expanded, true)) {
      int slots[kMaxSteps] = {}, count = 0;
      for (int step : census_.stars[deal.star].steps)
        if (!census_.is_tip(step)) ++slots[step], ++count;
      FarPorts taken, left;
      add_choices(deal, slots, count, taken, left);
      bytes_ += deal.choices.capacity() * sizeof(Deal::Choice);
    }
    return deal.choices;
  }

 private:
  static constexpr std::size_t kMostBytes = 12 << 20;
  static constexpr double kMostSubsets = 20000;

  const Census& census_;
  const Walks& walks_;
  std::vector<std::unordered_map<FarPorts, Ball>> balls_;  // by star
  std::vector<std::unordered_map<FarPorts, Deal>> deals_;
  std::size_t bytes_ = 0;
  bool is_fresh_ = true;

  static double subsets_of(const FarPorts& far) {
    double subsets = 1;
    for (std::size_t i = 0, run = 0; i < far.size(); ++i) {
      run = i && far[i] == far[i - 1] ? run + 1 : 1;
      subsets = subsets / run * (run + 1);
    }
    return subsets;
  }

  Ball make_ball(int star, const FarPorts& far) {
    Ball ball{star, {}, rank_of(far), Lanes(walks_.blocks)};
    bytes_ += 2 * sizeof(Ball) + walks_.blocks * sizeof(Block);
    for (std::size_t i = 0; i < far.size(); ++i) {
      const Census::Port& from = census_.ports[far[i]];
      if (i == 0 || far[i] != far[i - 1]) {
        const int port = census_.stars[star].ports[from.step_back()];
        ball.sockets.push_back(
            {port, census_.side(port, far[i]), census_.side(far[i], port), order_of(from.step), 0});
      }
      ++ball.sockets.back().count;
      for (std::size_t k = 0; k < i; ++k) {
        const Census::Port& to = census_.ports[far[k]];
        for (int before : from.other_steps)
          for (int after : to.other_steps)
            ball.possible &= walks_.count(
                {before, step_of(from.colour, order_of(before)), from.step, to.step_back(), after},
                ball.walks.data());
      }
    }
    return ball;
  }

  void add_choices(Deal& deal, int* slots, int wanted, FarPorts& taken, FarPorts& left) {
    const std::size_t at = taken.size() + left.size(), kept = left.size();
    if (!wanted) {
      const Ball& chosen = ball(deal.star, taken);
      if (!chosen.possible) return;
      Deal& rest = this->deal(deal.star, left + deal.far.substr(at));
      if (!rest.dead) deal.choices.push_back({&chosen, &rest});
      return;
    }
    for (std::size_t i = at; i < (at ? deal.far.size() : 1); left += deal.far[i++]) {
      int& slot = slots[census_.ports[deal.far[i]].step_back()];
      if (!slot || (i > at && deal.far[i] == deal.far[i - 1])) continue;
      --slot;
      taken += deal.far[i];
      add_choices(deal, slots, wanted - 1, taken, left);
      taken.pop_back();
      ++slot;
    }
    left.resize(kept);
  }

  void find_bounds(Deal& deal) {
    deal.dead = choices(deal).empty();
    if (deal.dead) return;
    for (Block& block : deal.fewest) block += kMostInLane;
    for (const auto& [ball, rest] : deal.choices)
      for (int b = 0; b < walks_.blocks; ++b) {
        deal.fewest[b] = least(deal.fewest[b], ball->walks[b] + rest->fewest[b]);
        deal.most[b] = greatest(deal.most[b], ball->walks[b] + rest->most[b]);
      }
  }
};

}  // namespace bib2aug
