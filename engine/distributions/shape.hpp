#pragma once

#include <span>
#include <string_view>

#include "engine/distributions/characteristic.hpp"
#include "engine/functions/range.hpp"
#include "gumshoe/distribution.hpp"

namespace gumshoe::engine {

/// The ways in which a scenario may say how wide a distribution is.
enum class Width {
  u_or_expanded,
  u,
  half_width_u_or_limits,
  half_width,
  limits,  ///< `lower` and `upper` alone; the form is a point between them
  none
};

enum class Sign {
  any,      ///< value + u·(a fixed shape), so it can be moved and scaled
  positive  ///< the shape changes with u/value
};

/// What a distribution is made from.
struct ShapeParameters {
  double value = 0;  ///< for one that is given by limits, their midpoint
  double width = 0;  ///< u, or the half-width where there are limits
  double form = 0;   ///< the value of ShapeFacts::form_key; a point is a fraction of the way up
  double dof = kInfiniteDof;
};

/// No member has a default, so a definition that leaves one out does not compile.
struct ShapeFacts {
  constexpr ShapeFacts(std::string_view its_name, std::string_view its_description, Width its_width,
                       std::string_view its_form_key, Sign its_sign, double its_cost,
                       ShapeParameters an_example)
      : name(its_name),
        description(its_description),
        width(its_width),
        form_key(its_form_key),
        sign(its_sign),
        operations(its_cost),
        example(an_example) {}

  std::string_view name;  ///< in scenarios and results
  std::string_view description;
  Width width;
  std::string_view form_key;  ///< of one more parameter, or empty
  Sign sign;
  double operations;        ///< roughly what a draw costs, in additions
  ShapeParameters example;  ///< which the tests try; its fourth moment must exist
};

/// What a Distribution holds, as its members of these names give it.
struct ShapeFigures {
  double value;
  double u;
  double half_width = 0;
  double form = 0;
};

struct ShapeMoments {
  double skewness;
  double excess_kurtosis;
  double deviation_over_u = 1;
};

/// A point of a distribution, by the normal distribution's point of the same probability.
struct NormalScore {
  double z;
  double tail;  ///< the probability beyond it, on its own side
};

/// A kind of distribution. It is made from a specialisation of `DefineShape`, which must have
/// `kFacts`, these six functions, and a Generator `draw`; shapes/arcsine-inl.hpp is a plain
/// example.
struct ShapeDefinition : ShapeFacts {
  Distribution::Shape shape;
  /// Throws InputError for a parameter outside its range.
  ShapeFigures (*figures)(const ShapeParameters&);
  // The others are never asked about u = 0.
  Bounds (*support)(const Distribution&);
  ShapeMoments (*moments)(const Distribution&);
  /// (x − standardised_origin())/u.
  double (*quantile)(const Distribution&, NormalScore);
  /// φ(t) of (x − value)/u, for t > 0.
  Characteristic (*characteristic)(const Distribution&, double t);
  /// At least |φ(t)|. It never rises, and its logarithm is concave in ln t.
  double (*envelope)(const Distribution&, double t);

  /// Throws as `figures` does.
  [[nodiscard]] Distribution make(const ShapeParameters& parameters) const;
};

/// In the order of Distribution::Shape.
std::span<const ShapeDefinition> shape_definitions();

inline const ShapeDefinition& definition_of(Distribution::Shape shape) {
  return shape_definitions()[static_cast<std::size_t>(shape)];
}
inline const ShapeDefinition& definition_of(const Distribution& distribution) {
  return definition_of(distribution.shape());
}

/// Throws InputError: "NAME is VALUE, but it must be RULE".
void require_parameter(bool holds, std::string_view name, double value, std::string_view rule);
/// Each returns `value` once it has passed.
double checked_width(std::string_view name, double value);
double checked_positive_mean(double value);

}  // namespace gumshoe::engine
