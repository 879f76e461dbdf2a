// The kinds of triangle and square that a graph's census leaves possible,
// each with the walks of four bonds that it keeps from being paths.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "parts.hpp"
#include "walks.hpp"

namespace bib2aug {

struct Cycle {
  int size;
  int atoms[4];
};

// Calls visit(cycle) for each triangle and square that runs from a to b and on `through` those.
template <class Visit>
void for_each_small_ring(const Graph& graph, int a, int b, AtomSet through, Visit&& visit) {
  through &= ~(bit(a) | bit(b));
  for (int c : Members{graph[b].adjacent & through}) {
    if (graph[a].adjacent & bit(c)) visit(Cycle{3, {a, b, c}});
    for (int d : Members{graph[c].adjacent & graph[a].adjacent & through})
      visit(Cycle{4, {a, b, c, d}});
  }
}

// A triangle or square, by the two ports at which it passes through each atom.
struct PortRing {
  int size;
  int in[4] = {}, out[4] = {};

  explicit PortRing(int atoms = 3) : size(atoms) {}

  PortRing(const Census& census, const Graph& graph, const int* star_of, const Cycle& cycle)
      : size(cycle.size) {
    for (int i = 0, before = size - 1; i < size; before = i++) {
      const int a = cycle.atoms[before], b = cycle.atoms[i];
      out[before] = census.port(graph, star_of[a], a, b);
      in[i] = census.port(graph, star_of[b], b, a);
    }
  }

  // A square is known by its colours and orders. A triangle's walks depend on its stars as well.
  std::uint64_t name(const Census& census) const {
    if (size == 4) return loop(census).name();
    std::uint64_t least = ~0ULL;
    for (int first = 0; first < 3; ++first)
      least = std::min({least, spelling(first, 1, in, out), spelling(first, 2, out, in)});
    return least;
  }

  std::uint64_t spelling() const { return spelling(0, 1, in, out); }

  Loop loop(const Census& census) const {
    Loop loop{size, {}};
    for (int i = 0; i < size; ++i) loop.steps[i] = census.ports[in[i]].step_back();
    return loop;
  }

 private:
  static std::uint64_t spelling(int first, int stride, const int* before, const int* after) {
    std::uint64_t packed = 1;
    for (int i = 0; i < 3; ++i) {
      const int at = (first + i * stride) % 3;
      packed = (packed << Census::kPortBits | before[at]) << Census::kPortBits | after[at];
    }
    return packed;
  }
};

struct SmallRing {
  std::uint64_t name;
  PortRing ports;  // of a triangle
  int kind;        // of a triangle, among those of the census
  Lanes walks;
};

class SmallRings {
 public:
  std::vector<SmallRing> squares;
  Lanes square_excuse;  // the most that one of them excuses

  SmallRings(const Problem& problem, const Census& census, const Walks& walks)
      : square_excuse(walks.blocks), problem_(problem), census_(census), walks_(walks) {
    for (const Loop& loop : walks.squares) {
      SmallRing square{loop.name(), PortRing(4), 0, Lanes(walks.blocks)};
      Walks::for_each_round(loop, counter_into(square.walks));
      for (int b = 0; b < walks.blocks; ++b)
        square_excuse[b] = greatest(square_excuse[b], square.walks[b]);
      squares.push_back(std::move(square));
    }
    for (const Census::Triangle& triangle : census.triangles)
      for (int corner = 0; corner < 3; ++corner)
        corners_.push_back(corners_of(triangle.loop, corner));
  }

  int most_squares(const Parts& parts) const {
    const bool apart = parts.rings == 2 && !problem_.monoblock;
    return (apart ? 2 : kMostSmallRings[parts.rings]) - parts.triangle_count();
  }

  int most_triangles_on(int port, int other) const {
    return static_cast<int>(
        std::min(census_.ports[port].other_steps.size(), census_.ports[other].other_steps.size()));
  }

  // The most walks that the small rings can excuse. False if a triangle lacks a star for a corner.
  bool find_excuse(const Parts& parts, Lanes& excuse) const {
    excuse = square_excuse;
    for (Block& block : excuse) block = times(block, most_squares(parts));
    for (std::size_t corner = 0; corner < corners_.size(); ++corner) {
      const int triangles = parts.triangles[corner / 3];
      if (!triangles) continue;
      const auto is_present = [&](const Corner& option) { return parts.atoms[option.star] > 0; };
      if (std::none_of(corners_[corner].begin(), corners_[corner].end(), is_present)) return false;
      for (int b = 0; b < walks_.blocks; ++b) {
        Block most{};
        for (const Corner& option : corners_[corner])
          if (is_present(option)) most = greatest(most, option.walks[b]);
        excuse[b] += times(most, triangles);
      }
    }
    return true;
  }

  // Calls visit(triangle) for each that the joints could form, of the kinds wanted.
  template <class Visit>
  void for_each_triangle(const Parts& parts, Visit&& visit) {
    PortRing ring;
    for (int star : parts.stars)
      for (int port : census_.stars[star].distinct_ports) {
        ring.in[0] = port;
        go_round(parts, ring, 0, visit);
      }
  }

 private:
  struct Corner {
    int star;
    Lanes walks;
  };

  const Problem& problem_;
  const Census& census_;
  const Walks& walks_;
  std::vector<std::vector<Corner>> corners_;  // three lists for each kind of triangle
  std::unordered_map<std::uint64_t, SmallRing> triangles_;

  std::function<void(const Walks::Walk&)> counter_into(Lanes& counts) const {
    return [this, &counts](const Walks::Walk& walk) { walks_.count(walk, counts.data()); };
  }

  // The stars that can sit at a corner. The first corner also holds the walks that stay on the
  // ring.
  std::vector<Corner> corners_of(const Loop& loop, int corner) const {
    std::vector<Corner> corners;
    for (std::size_t number = 0; number < census_.stars.size(); ++number) {
      const Census::Star& star = census_.stars[number];
      if (star.colour != colour_of(loop.step(corner))) continue;
      std::vector<int> outside = star.steps;
      for (int step : {loop.step(corner + 1), loop.reversed().step(3 - corner)})
        if (const auto at = std::find(outside.begin(), outside.end(), step); at != outside.end())
          outside.erase(at);
      if (outside.size() + 2 != star.steps.size()) continue;
      Corner made{static_cast<int>(number), Lanes(walks_.blocks)};
      if (corner == 0) Walks::for_each_round(loop, counter_into(made.walks));
      for (int step : outside) Walks::for_each_lasso(loop, corner, step, counter_into(made.walks));
      corners.push_back(std::move(made));
    }
    return corners;
  }

  template <class Visit>
  void go_round(const Parts& parts, PortRing& ring, int at, Visit& visit) {
    const Census::Port& entry = census_.ports[ring.in[at]];
    for (int out : census_.stars[entry.star].distinct_ports) {
      if (out < ring.in[0] || (out == ring.in[at] && entry.count < 2)) continue;
      ring.out[at] = out;
      if (at < 2) {
        for (const Parts::Partner& partner : parts.partners[out]) {
          ring.in[at + 1] = partner.port;
          if (partner.port >= ring.in[0]) go_round(parts, ring, at + 1, visit);
        }
      } else if (has_parts_for(parts, ring) && ring.spelling() == ring.name(census_)) {
        const SmallRing& found = triangle(ring);
        if (found.kind != Census::kImpossible && parts.triangles[found.kind]) visit(found);
      }
    }
  }

  bool has_parts_for(const Parts& parts, const PortRing& ring) const {
    int stars[3], joints[3];
    for (int i = 2; i >= 0; --i) {
      const int out = ring.out[i], in = ring.in[(i + 1) % 3];
      stars[i] = census_.ports[out].star, joints[i] = census_.joint(out, in);
      if (std::count(joints + i, joints + 3, joints[i]) > parts.joints(out, in) ||
          std::count(stars + i, stars + 3, stars[i]) > parts.atoms[stars[i]])
        return false;
    }
    return true;
  }

  const SmallRing& triangle(const PortRing& ring) {
    const auto [place, is_new] = triangles_.try_emplace(ring.spelling());
    SmallRing& made = place->second;
    if (!is_new) return made;
    const Loop loop = ring.loop(census_);
    made = {ring.spelling(), ring, census_.triangle_kind(loop), Lanes(walks_.blocks)};
    for (int corner = 0; corner < 3; ++corner)
      for (const Corner& option : corners_of(loop, corner))
        if (option.star == census_.ports[ring.in[corner]].star)
          for (int b = 0; b < walks_.blocks; ++b) made.walks[b] += option.walks[b];
    return made;
  }
};

}  // namespace bib2aug
