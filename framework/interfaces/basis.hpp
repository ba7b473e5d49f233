#pragma once

#include <array>

#include "lathe/interfaces/plugin.hpp"
#include "lathe/interfaces/profile.hpp"
#include "lathe/numerics/interpolation.hpp"

// A basis discretizes one axis on the reference interval, s in [-1, 1], in three steps:
// Basis -> Grid -> Space -> Operator. Whatever it cannot do, it refuses with an InputError whose
// message goes on from "basis 'name': ". Side 0 is s = -1 and side 1 is s = 1. One thread at a time calls a grid and
// its spaces.

namespace lathe {

/// What holds at one end of an axis.
struct End {
  enum class Kind : std::uint8_t { wall, axis, infinite, periodic };
  Kind kind = Kind::wall;

  /// Each is a list of weights on u, du/ds, ..., the last of them not zero.
  /// - wall, infinite: the weighted sum equals a boundary value g.
  /// - axis: it is zero for every regular solution.
  /// - periodic: it is the same at both ends.
  std::vector<Vector> conditions = {};

  /// On an axis, u behaves like r^exponent in a space of this dimension, with r ~ 1 + s.
  int exponent = 0;
  int dimension = 1;
  /// On an axis: whether the equation's other solution is too singular for a polynomial to follow.
  /// A basis with no node there then needs no condition.
  bool regularByItself = false;
  /// Whether the mapping goes on smoothly past this end: odd about an axis, or periodic.
  bool mappingContinues = false;
  /// Whether this wall is a seam with another piece. A basis may treat it as any wall, whose data the kernel then
  /// finds.
  bool isSeam = false;

  /// Whether each of its conditions has a boundary value g.
  bool takesData() const { return kind == Kind::wall || kind == Kind::infinite; }
};

using Ends = std::array<End, 2>;

/// The s of a side.
inline double endOf(int side) { return side == 0 ? -1 : 1; }

/// The number of boundary values g.
Index dataCount(const Ends& ends);

/// The operator sum_k a_k(s) d^k/ds^k, as its coefficients a_0, a_1, ...
using Term = std::vector<Profile>;

/// What a space must serve.
struct SpaceRequest {
  Ends ends;
  /// The highest derivative in any term.
  int order = 2;
  /// Whether it will be stepped in time, so that no mode of its own making may grow.
  bool evolves = false;
  /// The weight w(s) of a weak or symmetric form. On a finite axis it is the volume element. At
  /// infinity it is the power of 1 - |s| that leaves the equation finite but not empty there.
  Profile measure = 1;
  /// A factor that clears the coefficients' denominators, to keep expansions short. A basis that
  /// uses it applies it to every term and to the projection alike.
  Profile clearing = 1;
};

/// A term in matrix form: it takes the state (c, g) to A c + B g.
struct Operator {
  struct Entry {
    Index row;
    Index datum;
    double value;
  };
  Matrix matrix;                     ///< A: [rows, size]
  std::vector<Entry> boundary = {};  ///< the entries of B; those at one place add up
};

/// Conditions that a space leaves to the solver: rows[i] . c = g[data[i]], or 0 if data[i] < 0.
struct Border {
  Matrix rows;  ///< dense, [count, size]
  std::vector<Index> data;
};

/// The functions of a grid that meet given end conditions.
///
/// A state is `size()` unknowns c followed by the boundary values g, one for each condition at a
/// wall or at infinity, side 0 first. A space has size() - border().data.size() equations, its rows.
/// For any weights alpha_j, sum_j alpha_j (A_j c + B_j g) = project(f) discretizes the equation.
class Space {
 public:
  virtual ~Space() = default;

  virtual Index size() const = 0;
  virtual Border border() const { return {}; }
  /// The matrices of a term.
  virtual Operator assemble(const Term& term) const = 0;

  /// Grid values [lines, points] to a right-hand side [lines, rows].
  virtual void project(View values, Span load) const = 0;
  /// States [lines, size + data] to grid values [lines, points].
  virtual void synthesize(View state, Span values) const = 0;
  /// The reverse: g is what the conditions give for these values.
  virtual void analyze(View values, Span state) const = 0;
  /// Whether those three are products with dense matrices, so that a change of basis costs nothing more.
  virtual bool hasDenseTransforms() const { return false; }
  /// A shortcut for synthesize() and then Grid::differentiate(). Returns false if there is none.
  virtual bool differentiate(View /*state*/, int /*derivative*/, Span /*values*/) const { return false; }

  /// Shortcuts for lines that lie side by side, so that values are [points, lines]. Each returns false if there is
  /// none. The second gives `scale` times a derivative, which may be the 0th. Threads may call these at once.
  virtual bool projectAcross(View /*values*/, Span /*load*/) const { return false; }
  virtual bool sampleAcross(View /*state*/, int /*derivative*/, double /*scale*/, Span /*values*/) const {
    return false;
  }

  /// A shortcut for integrals and point values: the transpose of differentiate(), for one line. It turns weights on
  /// this derivative at the points, which may be the 0th, into weights on a state. Returns false if there is none.
  virtual bool weighState(View /*weights*/, int /*derivative*/, Span /*onState*/) const { return false; }
};

/// How a function continues through an axis: like r^2 or like r. Grids without an axis ignore it.
enum class Parity : std::uint8_t { even, odd };

struct Quadrature {
  Vector nodes;
  Vector weights;  ///< for the integral over ds
};

/// The points at which all fields of an axis have their values. It outlives its spaces.
class Grid {
 public:
  virtual ~Grid() = default;

  /// The points, ascending, with weights for integrands that hold the axis's measure.
  virtual const Quadrature& points() const = 0;
  /// A rule for any smooth integrand, if the points are not one.
  virtual Quadrature generalQuadrature() const { return points(); }
  /// Weights on grid values that give this derivative at s.
  virtual Stencil interpolation(double s, int derivative, Parity parity) const = 0;
  /// This derivative at the points. Both arrays are [lines, points].
  virtual void differentiate(View values, int derivative, Parity parity, Span result) const = 0;

  /// For one line of values, the amplitude of the finest detail that the grid can hold. It is far
  /// below the values if they are resolved.
  virtual double finestAmplitude(View values, Parity parity) const = 0;

  virtual std::unique_ptr<Space> space(const SpaceRequest& request) const = 0;

  /// A grid with at least `factor` times the points, on which products are free of aliasing. Its
  /// spaces have the same unknowns and rows as these, and need not analyze. Null if there is none.
  virtual std::unique_ptr<Grid> padded(double /*factor*/) const { return nullptr; }
};

class Basis : public Plugin {
 public:
  static constexpr const char* kind = "basis";

  /// n counts points or coefficients. The ends hold the conditions of all fields together, and
  /// the lowest exponent among them.
  virtual std::unique_ptr<Grid> grid(Index n, const Ends& ends) const = 0;
};

/// Refuses an n below `least`.
void requireSize(Index n, Index least);

}  // namespace lathe
