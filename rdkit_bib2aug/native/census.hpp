// The bounds as a linear system in the numbers of a graph's parts: stars (an atom with its bonds),
// joints (a bond with the stars at its ends) and triangles. These fix all paths of up to 3 bonds.
#pragma once

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "automaton.hpp"
#include "loop.hpp"
#include "simplex.hpp"

namespace bib2aug {

class Census {
 public:
  static constexpr int kImpossible = -1;  // as a variable: a part that no graph within bounds has
  static constexpr std::size_t kMaxRows = 700;
  static constexpr int kPortBits = 10;  // enough, as each port has a row

  struct Star {
    int variable, colour;
    std::vector<int> steps;
    std::array<int, kMaxSteps> ports;  // by step
    std::vector<int> distinct_ports;
  };
  // One end of a bond. Without detail it is known by its colour and step alone.
  struct Port {
    int colour, step, row, star;
    int count;  // of such bonds on the star
    std::vector<int> other_steps;

    int step_back() const { return step_of(colour, order_of(step)); }
  };
  struct Joint {
    int variable, a, b;  // a and b are ports
  };
  struct Triangle {
    int variable;
    Loop loop;
  };

  LinearSystem system;
  std::vector<Star> stars;
  std::vector<Port> ports;
  std::vector<Joint> joints;  // those that are possible
  std::vector<Triangle> triangles;
  bool detailed = false;  // whether paths of 3 bonds are bounded, so that joints matter
  bool usable = false;    // false if the system would be too large to help

  Census(const Problem& problem, const Automaton& automaton)
      : problem_(problem), automaton_(automaton) {
    // A tip is counted with the star it hangs from, which needs a third atom.
    if (problem.fewest_atoms() < 3) return;
    for (const State& state : automaton.states)
      detailed |= state.length == 3 && state.counter != Automaton::kUncounted;
    usable = build();
    if (!usable && std::exchange(detailed, false)) usable = build();
  }

  // A tip is an atom that one bond fills. It has no star, nor its bond a joint.
  bool is_tip(int step) const {
    return problem_.colours[colour_of(step)].valence == order_of(step);
  }
  bool is_tip(const Atom& atom) const { return atom.degree == 1 && !problem_.hydrogens(atom); }

  int star_number(const Atom& atom) const {
    const auto found = star_numbers_.find(atom.star + atom.colour);
    return found == star_numbers_.end() ? kImpossible : found->second;
  }

  // Of an atom with this star, towards a neighbour.
  int port(const Graph& graph, int star, int atom, int neighbour) const {
    return stars[star].ports[step_of(graph[neighbour].colour, graph.order(atom, neighbour))];
  }

  int joint(int port, int other_port) const {
    return joint_numbers_[port * ports.size() + other_port];
  }

  // A side is one end of a kind of joint.
  int side(int port, int other_port) const {
    return 2 * joint(port, other_port) + (port > other_port);
  }

  int triangle_kind(const Loop& loop) const {
    for (std::size_t kind = 0; kind < triangles.size(); ++kind)
      if (loop.size == 3 && triangles[kind].loop.spelling() == loop.name())
        return static_cast<int>(kind);
    return kImpossible;
  }

  // Calls count(variable) for each part that is settled once `atom` joins the `closed` atoms.
  // `broad_rings` is the number of ring closures known to be in no triangle.
  template <class Count>
  void parts_of(const Graph& graph, int index, AtomSet closed, int* star_of, int& broad_rings,
                Count&& count) const {
    const Atom& atom = graph[index];
    star_of[index] = kImpossible;
    if (is_tip(atom)) return;
    if ((star_of[index] = star_number(atom)) == kImpossible) return count(kImpossible);
    const Star& star = stars[star_of[index]];
    count(star.variable);
    if (!detailed) return;
    for (const Link& link : atom) {
      if (!(closed & bit(link.atom)) || star_of[link.atom] == kImpossible) continue;
      const int back = step_of(atom.colour, order_of(link.step));
      count(joint(star.ports[link.step], stars[star_of[link.atom]].ports[back]));
      const Atom& other = graph[link.atom];
      const bool in_tree =
          link.atom < index ? atom.links[0].atom == link.atom : other.links[0].atom == index;
      if (in_tree || (atom.adjacent & other.adjacent)) continue;
      const int rings = problem_.max_rings() - broad_rings++;
      for (int i = kMostTriangles[rings - 1]; i < kMostTriangles[rings]; ++i) count(no_triangle_);
    }
  }

  // Drops the variables that can only be 0, and the rows that then say nothing.
  void compact() {
    LinearSystem small;
    std::vector<int> variable(system.variables.size(), kImpossible), row(system.rows.size(), -1);
    for (std::size_t j = 0; j < variable.size(); ++j) {
      if (system.variables[j].upper == 0) continue;
      variable[j] = static_cast<int>(small.variables.size());
      small.variables.push_back(system.variables[j]);
      small.columns.push_back(system.columns[j]);
    }
    std::vector<Range> span(row.size(), {0, 0});
    for (std::size_t j = 0; j < small.columns.size(); ++j)
      for (const auto [i, factor] : small.columns[j]) {
        const auto [lower, upper] = small.variables[j];
        span[i].lower += factor * (factor > 0 ? lower : upper);
        span[i].upper += factor * (factor > 0 ? upper : lower);
      }
    for (std::size_t i = 0; i < row.size(); ++i) {
      const Range range = system.rows[i];
      if (range.lower <= span[i].lower && span[i].upper <= range.upper) continue;
      row[i] = static_cast<int>(small.rows.size());
      small.rows.push_back({range.lower, std::clamp(span[i].upper, range.lower, range.upper)});
    }
    for (std::vector<Term>& column : small.columns) {
      for (Term& term : column) term.index = row[term.index];
      column.erase(std::remove_if(column.begin(), column.end(), [](Term t) { return t.index < 0; }),
                   column.end());
    }
    const auto renumber = [&](int& j) { j = j == kImpossible ? j : variable[j]; };
    for (Star& star : stars) renumber(star.variable);
    for (int& joint : joint_numbers_) renumber(joint);
    joints.clear();
    for (int a = 0; a < static_cast<int>(ports.size()); ++a)
      for (int b = a; b < static_cast<int>(ports.size()); ++b)
        if (joint(a, b) != kImpossible) joints.push_back({joint(a, b), a, b});
    for (Triangle& triangle : triangles) renumber(triangle.variable);
    renumber(no_triangle_);
    system = std::move(small);
  }

 private:
  static constexpr std::size_t kMaxStars = 1000, kMaxVariables = 8000;

  using Column = std::map<int, int>;  // factor by row

  const Problem& problem_;
  const Automaton& automaton_;
  std::unordered_map<std::uint64_t, int> star_numbers_;
  std::vector<int> joint_numbers_;  // the variable, by pair of ports
  int no_triangle_ = kImpossible;
  std::map<Word, int> word_rows_;
  std::vector<bool> has_negative_;  // by row
  int ring_row_ = 0, hydrogen_row_ = 0;

  bool build() {
    system = {};
    stars.clear(), triangles.clear(), star_numbers_.clear(), ports.clear(), word_rows_.clear(),
        has_negative_.clear();
    no_triangle_ = kImpossible;
    for (const Colour& colour : problem_.colours) add_row({colour.lower, colour.upper});
    ring_row_ = add_row({2 * problem_.min_rings() - 2, 2 * problem_.max_rings() - 2}, true);
    hydrogen_row_ = add_row({problem_.min_hydrogens, problem_.max_hydrogens});
    if (detailed) add_triangles();
    for (int colour = 0; colour < problem_.colour_count(); ++colour) {
      std::vector<int> steps;
      if (!add_stars(colour, steps, problem_.colours[colour].valence)) return false;
    }
    if (system.rows.size() > kMaxRows || !add_joints()) return false;
    // A required path that no part holds still needs its row, to show that it cannot be had.
    for (const ListedPath& path : problem_.paths)
      if (path.lower && path.word.size() <= (detailed ? 7u : 5u)) row_of(path.word);
    compact();
    return system.rows.size() <= kMaxRows;
  }

  int add_row(Range range, bool has_negative = false) {
    system.rows.push_back(range);
    has_negative_.push_back(has_negative);
    return static_cast<int>(system.rows.size()) - 1;
  }

  // The most times that a part fits under the upper bounds.
  int most_of(const Column& column, int most) const {
    for (const auto [row, factor] : column)
      if (factor > 0 && !has_negative_[row]) most = std::min(most, system.rows[row].upper / factor);
    return most;
  }

  int add_variable(const Column& column, int most) {
    most = most_of(column, most);
    if (most == 0) return kImpossible;
    system.variables.push_back({0, most});
    system.columns.emplace_back();
    for (const auto [row, factor] : column)
      if (factor) system.columns.back().push_back({row, factor});
    return static_cast<int>(system.variables.size()) - 1;
  }

  int row_of(Word word) {
    word = std::min(word, Word(word.rbegin(), word.rend()));
    const auto [place, is_new] = word_rows_.try_emplace(word, 0);
    const Counter& counter = automaton_.counters[automaton_.counter_of(word)];
    if (is_new) place->second = add_row({counter.lower, counter.upper});
    return place->second;
  }

  // False if the word is banned, unless a triangle may excuse it.
  bool count_word(Column& column, const Word& word) {
    const int counter = automaton_.counter_of(word);
    if (counter == Automaton::kUncounted) return true;
    if (counter == Automaton::kBanned &&
        !word_rows_.count(std::min(word, Word(word.rbegin(), word.rend()))))
      return false;
    ++column[row_of(word)];
    return true;
  }

  bool may_bond(int from, int step) const {
    const int order = order_of(step), to = colour_of(step);
    return order <= std::min(problem_.max_bond_order, problem_.colours[to].valence) &&
           automaton_.counter_of({from, order, to}) != Automaton::kBanned;
  }

  // A joint counts walks of 3 bonds; the three that run round a triangle are not paths.
  void add_triangles() {
    const int most = kMostTriangles[problem_.max_rings()];
    if (!most) return;
    const int row = add_row({0, most});
    no_triangle_ = add_variable({{row, 1}}, most);
    const int steps = problem_.ring_sizes & bit(2) ? problem_.colour_count() * kMaxOrder : 0;
    for (int a = 0; a < steps; ++a)
      for (int b = a; b < steps; ++b)
        for (int c = a; c < steps; ++c)
          if (const Loop loop{3, {a, b, c}}; loop.spelling() == loop.name())
            add_triangle(loop, row, most);
  }

  void add_triangle(const Loop& loop, int row, int most) {
    Column corners, column{{row, 1}};
    std::vector<Word> walks;
    for (int i = 0; i < 3; ++i) {
      const int a = loop.step(i), b = loop.step(i + 1), c = loop.step(i + 2);
      Word walk{colour_of(a), order_of(b), colour_of(b), order_of(c), colour_of(c)};
      if (!may_bond(colour_of(a), b) || !count_word(corners, walk) ||
          order_of(b) + order_of(c) > problem_.colours[colour_of(b)].valence)
        return;
      count_word(corners, {walk[0], walk[1], walk[2]});
      ++corners[colour_of(a)];
      walk.insert(walk.end(), {order_of(a), colour_of(a)});
      walks.push_back(walk);
    }
    if (!most_of(corners, 1)) return;
    for (const Word& walk : walks)
      if (automaton_.counter_of(walk) != Automaton::kUncounted) {
        const int walk_row = row_of(walk);
        --column[walk_row];
        has_negative_[walk_row] = true;
      }
    triangles.push_back({add_variable(column, most), loop});
  }

  // Adds the star of these steps and all that extend it. False if there are too many.
  bool add_stars(int colour, std::vector<int>& steps, int spare) {
    Column column{{colour, 1}}, needs{{colour, 1}};
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const int to = colour_of(steps[i]), order = order_of(steps[i]);
      ++needs[to];
      count_word(needs, {colour, order, to});
      if (is_tip(steps[i])) {
        ++column[to];
        count_word(column, {colour, order, to});
      } else {
        ++column[ring_row_];
      }
      for (std::size_t k = 0; k < i; ++k)
        if (!count_word(column, {colour_of(steps[k]), order_of(steps[k]), colour, order, to}))
          return true;
    }
    if (!most_of(needs, 1) || !most_of(column, 1)) return true;
    column[ring_row_] -= 2;
    column[hydrogen_row_] = spare;
    if (steps.size() > 1 || (steps.size() == 1 && spare))
      if (!add_star(colour, steps, column)) return false;
    for (int step = steps.empty() ? 0 : steps.back(); step < problem_.colour_count() * kMaxOrder;
         ++step) {
      if (order_of(step) > spare || !may_bond(colour, step)) continue;
      steps.push_back(step);
      if (!add_stars(colour, steps, spare - order_of(step))) return false;
      steps.pop_back();
    }
    return true;
  }

  bool add_star(int colour, const std::vector<int>& steps, Column column) {
    Star star{kImpossible, colour, steps, {}, {}};
    std::uint64_t key = colour;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      key += kStarWeight[steps[i]];
      if (is_tip(steps[i])) continue;
      std::vector<int> others;
      if (detailed) (others = steps).erase(others.begin() + i);
      star.ports[steps[i]] = port_of(colour, steps[i], others);
      if (!i || steps[i] != steps[i - 1]) star.distinct_ports.push_back(star.ports[steps[i]]);
      ++column[ports[star.ports[steps[i]]].row];
    }
    star.variable = add_variable(column, problem_.most_atoms());
    stars.push_back(star);
    return star_numbers_.emplace(key, static_cast<int>(stars.size()) - 1).second &&
           stars.size() <= kMaxStars;
  }

  int port_of(int colour, int step, const std::vector<int>& others) {
    for (int i = static_cast<int>(ports.size()) - 1; i >= 0 && ports[i].colour == colour; --i)
      if (ports[i].step == step && ports[i].other_steps == others) return i;
    ports.push_back({colour, step, add_row({0, 0}, true), static_cast<int>(stars.size()),
                     1 + static_cast<int>(std::count(others.begin(), others.end(), step)), others});
    return static_cast<int>(ports.size()) - 1;
  }

  bool add_joints() {
    const std::size_t count = ports.size();
    joint_numbers_.assign(count * count, kImpossible);
    for (std::size_t i = 0; i < count; ++i)
      for (std::size_t k = i; k < count; ++k) {
        joint_numbers_[i * count + k] = joint_numbers_[k * count + i] =
            add_joint(ports[i], ports[k]);
        if (system.variables.size() > kMaxVariables) return false;
      }
    return true;
  }

  int add_joint(const Port& a, const Port& b) {
    const int order = order_of(a.step);
    if (a.step != step_of(b.colour, order) || b.step != step_of(a.colour, order))
      return kImpossible;
    Column column;
    count_word(column, {a.colour, order, b.colour});
    for (int before : a.other_steps)
      for (int after : b.other_steps)
        if (!count_word(column, {colour_of(before), order_of(before), a.colour, order, b.colour,
                                 order_of(after), colour_of(after)}))
          return kImpossible;
    --column[a.row];
    --column[b.row];
    return add_variable(column, problem_.most_atoms() + kMaxRings);
  }
};

}  // namespace bib2aug
