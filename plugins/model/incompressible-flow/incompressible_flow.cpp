// Projection-diffusion (Batoul, Khallouf and Labrosse 1994). The pressure projects the acceleration, by a
// Poisson equation whose wall condition has the viscous term as -curl(curl(u)) (Orszag, Israeli and
// Deville 1986). The divergence then only diffuses, and leaks out through the walls, so it stays zero.
#include "inflow.hpp"

namespace lathe {

class IncompressibleFlow final : public Model {
 public:
  static constexpr const char* description = "Navier-Stokes flow with div(u) = 0, by projection-diffusion";

  void restate(Equations& equations) const override {
    const Flow flow(equations);
    refuseNetInflow(equations, flow);
    const std::string& u = flow.velocity.name;
    const Expression t = Expression::symbol("t");
    const std::vector<Expression> laplacian = equations.formula("lap(" + u + ")");
    const std::vector<Expression> gradient = equations.formula("grad(" + flow.pressure.name + ")");
    // Without steps, the inertia is projected too. Disturbances with a divergence then have no growth rate.
    const double stepped = equations.time() ? flow.density : 0;
    Equations::Field& rest = equations.addField("rest", true, flow.velocity.place);
    for (std::size_t k = 0; k < rest.components.size(); ++k) {
      Equations::Component& component = flow.velocity.components[k];
      const Expression rate = derivative(component.unknown, t);
      const Expression drive = driveAlong(k, flow, equations);
      rest.components[k].equation =
          rest.components[k].unknown - equations.expanded(flow.rest[k] - drive) - (flow.density - stepped) * rate;
      component.equation = stepped * rate - flow.viscosity * laplacian[k] + drive;
      component.lagged = flow.push * gradient[k] + rest.components[k].unknown;
    }

    const std::vector<Expression> curls = equations.formula("curl(curl(" + u + "))");
    const Expression divergence = equations.formula("div(" + u + ")")[0];
    const OnWall friction = [&](const Flow::Wall& wall, std::size_t k) {
      return flow.viscosity * (curls[k] + (wall.side == 0 ? -1 : 1) * leakOf(equations, flow) * divergence);
    };
    project(equations, flow, rest, flow.push, flow.pressure, [&](const Flow::Wall& wall, std::size_t k) {
      const Expression acceleration = derivative(wall.crossing, t);
      if (calls(acceleration, impulseFunction))
        refuse(flow.velocity.place,
               "the velocity through a wall jumps in time, which takes an infinite pressure. Smooth the jump, with "
               "tanh for example");
      return stepped * acceleration + friction(wall, k);
    });
    if (!equations.stepping().mayLagStiffTerms && !flow.walls.empty()) solveWithWallPressure(equations, flow, friction);
    equations.reportConstraint("divergence", divergence);
  }

  // A pulse of pressure takes the divergence out at once.
  bool correctStart(Equations& equations) const override {
    const Flow flow(equations);
    const auto atStart = [&](const Expression& f) {
      return substitute(f, Expression::symbol("t"), equations.time().value_or(Interval{}).from);
    };
    if (startsWell(equations, flow, atStart)) return false;
    const std::vector<Expression> gradient = equations.formula("grad(" + flow.pressure.name + ")");
    Equations::Field& typed = equations.addField("initial", true, flow.velocity.place);
    for (std::size_t k = 0; k < gradient.size(); ++k) {
      Equations::Component& component = flow.velocity.components[k];
      typed.components[k].equation = typed.components[k].unknown - atStart(component.initial);
      component = {component.unknown, component.unknown - typed.components[k].unknown - gradient[k],
                   WallResiduals(equations.axes().size())};
    }
    flow.pressure.components[0].initial = 0;
    project(equations, flow, typed, 1, flow.pressure,
            [&](const Flow::Wall& wall, std::size_t /*component*/) { return -atStart(wall.crossing); });
    equations.fields() = {flow.velocity, flow.pressure, typed};
    return true;
  }

 private:
  using OnWall = std::function<Expression(const Flow::Wall& wall, std::size_t component)>;

  // Returns the forces of unknown numbers that act evenly along a periodic axis. They make no pressure, so they need
  // not lag with it, and a number can then hold the flux at every step.
  static Expression driveAlong(std::size_t component, const Flow& flow, Equations& equations) {
    const auto axis = std::ranges::find(equations.axes(), component, &Equations::Axis::component);
    const bool isWalled = axis != equations.axes().end() && axis->ends[0] != End::Kind::periodic;
    Expression drive = 0;
    for (const Expression& number : isWalled ? std::vector<Expression>() : numbersIn(flow.rest[component], equations)) {
      const Expression weight = derivative(flow.rest[component], number);
      if (!weight.hasUnknowns() && (axis == equations.axes().end() || !contains(weight, axis->coordinate)))
        drive = drive + weight * number;
    }
    return drive;
  }

  // The divergence meets d/dn + leak = 0 at the walls. Without a leak, the errors of the grid would pile up in it.
  // The term may lag, so the leak must be small against the layer that diffusion crosses in a step.
  static double leakOf(Equations& equations, const Flow& flow) {
    double width = INFINITY;
    for (const Equations::Axis& axis : equations.axes()) {
      if (!axis.interval.isFinite()) return 0;  // its mean would need a pressure without bound
      if (isLength(axis, equations)) width = std::min(width, axis.interval.to - axis.interval.from);
    }
    const double leak = 250 / width;
    if (!equations.time()) return leak;
    return std::min(leak, 0.2 / std::sqrt(std::abs(flow.viscosity / flow.density) * equations.stepping().longestStep));
  }

  // Gives weight grad(potential) the divergence `-source`, and the component `-across` through the walls.
  static void pose(Equations& equations, const Flow& flow, Equations::Field& potential, double weight,
                   const Expression& source, const OnWall& across) {
    Equations::Component& p = potential.components[0];
    p.equation = weight * equations.formula("lap(" + potential.name + ")")[0] + source;
    potential.isMultiplier = true;
    for (const Flow::Wall& wall : flow.walls) {
      const Equations::Axis& axis = equations.axes()[wall.axis];
      const Expression normal = weight * derivative(p.unknown, axis.coordinate) + across(wall, axis.component);
      p.conditions[wall.axis][wall.side] = {{equations.expanded(normal), potential.place}};
    }
  }

  // The same for vector + weight grad(potential), without divergence.
  static void project(Equations& equations, const Flow& flow, const Equations::Field& vector, double weight,
                      Equations::Field& potential, const OnWall& across) {
    pose(equations, flow, potential, weight, equations.formula("div(" + vector.name + ")")[0],
         [&](const Flow::Wall& wall, std::size_t k) { return vector.components[k].unknown + across(wall, k); });
  }

  // The pressure that friction makes at the walls is as stiff as the friction. This makes it implicit.
  static void solveWithWallPressure(Equations& equations, const Flow& flow, const OnWall& friction) {
    Equations::Field& part = equations.addField("wall_pressure", false, flow.pressure.place);
    pose(equations, flow, part, flow.push, 0, friction);
    const std::vector<Expression> gradient = equations.formula("grad(" + part.name + ")");
    for (std::size_t k = 0; k < gradient.size(); ++k) {
      Equations::Component& component = flow.velocity.components[k];
      component.equation = component.equation + flow.push * gradient[k];
      component.lagged = component.lagged - flow.push * gradient[k];
    }
  }

  static bool startsWell(Equations& equations, const Flow& flow,
                         const std::function<Expression(const Expression&)>& atStart) {
    Expression speed = 0;
    Expression divergence = equations.formula("div(" + flow.velocity.name + ")")[0];
    for (const Equations::Component& component : flow.velocity.components) {
      speed = speed + call("abs", atStart(component.initial));
      divergence = rewrite(divergence, [&](const Expression& part) -> std::optional<Expression> {
        if (part.kind() != Expression::Kind::unknown || part.name() != component.unknown.name()) return std::nullopt;
        const Expression initial = atStart(component.initial);
        return part.orders().empty() ? initial : derivative(initial, Expression::symbol(part.orders().begin()->first));
      });
    }
    return equations.vanishes(divergence, 0) && std::ranges::all_of(flow.walls, [&](const Flow::Wall& wall) {
             const Equations::Axis& axis = equations.axes()[wall.axis];
             const Expression gap = atStart(flow.velocity.components[axis.component].initial - wall.crossing);
             const double position = wall.side == 0 ? axis.interval.from : axis.interval.to;
             return equations.vanishes(substitute(gap, axis.coordinate, position), speed);
           });
  }
};

}  // namespace lathe

LATHE_PLUGIN(lathe::IncompressibleFlow)
