#include "layout.hpp"

#include "packing.hpp"

namespace lathe::html {

Json describeGrid(const std::vector<OutputLayout::Axis>& axes, const std::vector<OutputLayout::Field>& fields) {
  Json data{{"axes", Json::array()}, {"fields", Json::array()}};
  for (const OutputLayout::Axis& axis : axes) {
    data["axes"].push_back({{"name", axis.name},
                            {"direction", axis.direction},
                            {"isInfinite", {std::isinf(axis.interval.from), std::isinf(axis.interval.to)}},
                            {"points", packExactly(axis.points)}});
  }
  for (const OutputLayout::Field& field : fields) {
    Json components = Json::array();
    for (const auto& [name, direction] : field.components)
      components.push_back({{"name", name}, {"direction", direction}});
    data["fields"].push_back({{"name", field.name},
                              {"isVector", field.isVector},
                              {"errorOf", field.errorOf},
                              {"isOfMode", field.isOfMode},
                              {"components", components}});
  }
  return data;
}

}  // namespace lathe::html
