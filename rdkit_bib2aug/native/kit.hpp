// A kit is all that a graph is made of: a ball for each atom, and its small rings.
// The bench lays the atoms of a kit out, and keeps track of which sockets are still free.
#pragma once

#include <vector>

#include "target.hpp"

namespace bib2aug {

// Like parts are next to each other.
struct Kit {
  std::vector<const Ball*> balls;
  std::vector<const SmallRing*> small_rings;
  bool any_squares = false;  // whether squares are free to form, and so not listed
  int rings = 0;
  const Target* target = nullptr;  // if set, no other graph is assembled
};

// Atoms with the same ball are numbered in a row. Tips come last, and are not on the bench.
class Bench {
 public:
  struct Place {
    const Socket* sockets;
    int socket_count;
    int eldest;  // the first atom with this ball
    int spare;   // in all sockets
    int left[Walks::kMaxDegree];
    AtomSet partners[Walks::kMaxDegree];
    const Ball* ball;
  };

  int size = 0;
  AtomSet eldest = 0;
  Place places[kMaxAtoms];
  int star_of[kMaxAtoms];

  explicit Bench(const Census& census) : free_(2 * census.system.variables.size()) {}

  const Place& operator[](int atom) const { return places[atom]; }
  AtomSet all() const { return bits_below(size); }
  AtomSet offers(int atom, int socket) const {
    return free_[places[atom].sockets[socket].opposite] & ~bit(atom);
  }
  // The next atom with the same ball, if there is one.
  AtomSet younger(int atom) const { return bit(atom) << 1 & all() & ~eldest; }

  // The rarest balls go first, and then those with the fewest atoms to bond to.
  void lay_out(const Kit& kit) {
    const int count = size = static_cast<int>(kit.balls.size());
    clear(kit);
    // For a moment the sets serve as counts of the atoms with each side.
    for (int atom = 0; atom < count; ++atom)
      for (const Socket& socket : kit.balls[atom]->sockets) ++free_[socket.side];
    int keys[kMaxAtoms];
    for (int first = 0, last = 0; first < count; first = last) {
      while (last < count && kit.balls[last] == kit.balls[first]) ++last;
      int options = 0;
      for (const Socket& socket : kit.balls[first]->sockets)
        options += free_[socket.opposite] - socket.count;
      options /= static_cast<int>(kit.balls[first]->sockets.size());
      for (int atom = first; atom < last; ++atom)
        keys[atom] = (((last - first) << 10) + options + 512) * kMaxAtoms + atom;
    }
    std::sort(keys, keys + count);
    clear(kit);
    eldest = 0;
    for (int atom = 0; atom < count; ++atom) {
      Place& place = places[atom];
      place.ball = kit.balls[keys[atom] % kMaxAtoms];
      star_of[atom] = place.ball->star;
      place.sockets = place.ball->sockets.data();
      place.socket_count = static_cast<int>(place.ball->sockets.size());
      place.eldest = atom && place.ball == places[atom - 1].ball ? places[atom - 1].eldest : atom;
      eldest |= bit(place.eldest);
      place.spare = 0;
      for (int s = 0; s < place.socket_count; ++s) {
        place.spare += place.left[s] = place.sockets[s].count;
        place.partners[s] = 0;
        free_[place.sockets[s].side] |= bit(atom);
      }
    }
  }

  int socket_facing(int atom, const Socket& other) const {
    int socket = 0;
    while (places[atom].sockets[socket].side != other.opposite) ++socket;
    return socket;
  }

  void plug(int atom, int socket, int partner) {
    Place& place = places[atom];
    --place.spare;
    place.partners[socket] |= bit(partner);
    free_[place.sockets[socket].side] ^= AtomSet{!--place.left[socket]} << atom;
  }

  void unplug(int atom, int socket, int partner) {
    Place& place = places[atom];
    ++place.spare;
    ++place.left[socket];
    place.partners[socket] &= ~bit(partner);
    free_[place.sockets[socket].side] |= bit(atom);
  }

  // Whether free sockets lead from these atoms to all that are wanted.
  bool can_reach(AtomSet from, AtomSet wanted) const {
    while (from && wanted) {
      const Place& place = places[lowest(from)];
      from &= from - 1;
      for (int s = 0; s < place.socket_count; ++s) {
        const AtomSet found = place.left[s] ? free_[place.sockets[s].opposite] & wanted : 0;
        from |= found;
        wanted &= ~found;
      }
    }
    return !wanted;
  }

 private:
  std::vector<AtomSet> free_;  // by side: the atoms with room in such a socket

  void clear(const Kit& kit) {
    for (const Ball* ball : kit.balls)
      for (const Socket& socket : ball->sockets) free_[socket.side] = 0;
  }
};

}  // namespace bib2aug
