// Holds a graph in assembly to the small rings of its kit: no others may close,
// and enough of those that its atoms could form must stay possible.
#pragma once

#include <vector>

#include "kit.hpp"

namespace bib2aug {

using ChanceSet = std::uint64_t;

class RingOrders {
 public:
  int outstanding = 0;

  RingOrders(const Census& census, const Bench& bench, const Graph& graph)
      : census_(census), bench_(bench), graph_(graph) {}

  // A chance is one set of atoms that could form a ring on order. Returns them all.
  ChanceSet begin(const Kit& kit) {
    orders_.clear();
    any_squares_ = kit.any_squares;
    follows_all_ = true;
    sizes_ = chances_ = 0;
    outstanding = static_cast<int>(kit.small_rings.size());
    for (const SmallRing* ring : kit.small_rings) {
      if (orders_.empty() || orders_.back().name != ring->name) orders_.push_back({ring->name});
      ++orders_.back().count, ++orders_.back().left;
      sizes_ |= 1 << ring->ports.size;
    }
    if (orders_.empty()) return 0;
    for (int atom = 0; atom < bench_.size; ++atom) {
      through_[atom] = 0;
      for (int s = 0; s < bench_[atom].socket_count; ++s) once_[atom][s] = twice_[atom][s] = 0;
    }
    for (int atom = 0; atom < bench_.size; ++atom) {
      atoms_[0] = atom;
      find_chances(0, bits_below(atom + 1));
    }
    return bits_below(chances_);
  }

  bool can_be_met(ChanceSet alive) const {
    for (const Order& order : orders_)
      if (order.is_followed && size_of(alive & order.chances) < order.count) return false;
    return true;
  }

  // The chances that need more room in this socket than it has left.
  ChanceSet lost(int atom, int socket) const {
    const int left = bench_[atom].left[socket];
    if (left > 1) return 0;
    ChanceSet one = 0, two = 0;
    for (int partner : Members{bench_[atom].partners[socket]}) {
      two |= one & through_[partner];
      one |= through_[partner];
    }
    return left ? twice_[atom][socket] & ~one
                : (once_[atom][socket] & ~one) | (twice_[atom][socket] & ~two);
  }

  bool may_be_in_small_ring(int a, int b, ChanceSet alive) const {
    return !follows_all_ || alive & through_[a] & through_[b];
  }

  // Books the small rings through a bond of the graph, or with -1 takes them back.
  // False if that makes too many.
  bool book(int a, int b, int change) {
    bool fits = true;
    for_each_small_ring(graph_, a, b, ~AtomSet{0}, [&](const Cycle& cycle) {
      if (cycle.size == 4 && any_squares_) return;
      Order* order =
          orders_.empty() ? nullptr : order_for(PortRing(census_, graph_, bench_.star_of, cycle));
      if (order) order->left -= change, outstanding -= change;
      fits &= order && order->left >= 0;
    });
    return fits;
  }

 private:
  static constexpr int kMostChances = 64;

  struct Order {
    std::uint64_t name;
    int count = 0, left = 0;
    ChanceSet chances = 0;
    bool is_followed = true;  // false if its chances are too many for the set
  };

  const Census& census_;
  const Bench& bench_;
  const Graph& graph_;
  std::vector<Order> orders_;
  bool any_squares_ = false, follows_all_ = true;
  int chances_ = 0;
  int sizes_ = 0;  // bit s: a ring of s atoms is on order
  ChanceSet through_[kMaxAtoms];
  ChanceSet once_[kMaxAtoms][Walks::kMaxDegree], twice_[kMaxAtoms][Walks::kMaxDegree];
  int atoms_[4], in_[4], out_[4];  // the ring being tried, and its sockets

  Order* order_for(const PortRing& ring) {
    const std::uint64_t name = ring.name(census_);
    for (Order& order : orders_)
      if (order.name == name) return &order;
    return nullptr;
  }

  void find_chances(int at, AtomSet used) {
    const int atom = atoms_[at];
    const Bench::Place& place = bench_[atom];
    for (int s = 0; s < place.socket_count; ++s) {
      if (at && s == in_[at] && place.sockets[s].count < 2) continue;
      out_[at] = s;
      const AtomSet offers = bench_.offers(atom, s);
      if (at >= 2 && offers & bit(atoms_[0]) && atom > atoms_[1]) {
        in_[0] = bench_.socket_facing(atoms_[0], place.sockets[s]);
        if (sizes_ >> (at + 1) & 1 &&
            (in_[0] != out_[0] || bench_[atoms_[0]].sockets[in_[0]].count > 1))
          add_chance(at + 1);
      }
      if (at == 3 || !(sizes_ >> (at + 2))) continue;
      for (int next : Members{offers & ~used}) {
        atoms_[at + 1] = next;
        in_[at + 1] = bench_.socket_facing(next, place.sockets[s]);
        find_chances(at + 1, used | bit(next));
      }
    }
  }

  void add_chance(int size) {
    PortRing ring(size);
    for (int i = 0; i < size; ++i) {
      ring.in[i] = bench_[atoms_[i]].sockets[in_[i]].port;
      ring.out[i] = bench_[atoms_[i]].sockets[out_[i]].port;
    }
    Order* order = order_for(ring);
    if (!order) return;
    if (chances_ == kMostChances) {
      order->is_followed = follows_all_ = false;
      return;
    }
    const ChanceSet chance = bit(chances_++);
    order->chances |= chance;
    for (int i = 0; i < size; ++i) {
      through_[atoms_[i]] |= chance;
      once_[atoms_[i]][in_[i]] |= chance;
      (in_[i] == out_[i] ? twice_ : once_)[atoms_[i]][out_[i]] |= chance;
    }
  }
};

}  // namespace bib2aug
