#include "engine/functions/function.hpp"

namespace gumshoe::engine {

std::string_view operation_name(Op op) {
  if (is_function(op)) {
    const Function& function = function_of(op);
    return function.is_operator() && function.syntax != Syntax::logic ? function.description
                                                                      : function.name;
  }
  if (op == Op::constant) return "a constant";
  if (op == Op::input) return "its draw";
  if (op == Op::linear) return "a sum";
  return op == Op::median ? "median" : "a data-dependent step";
}

}  // namespace gumshoe::engine
