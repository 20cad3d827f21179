#pragma once

namespace ella::detail {

template <class Signature>
class FunctionRef;

/// Refers to a callable that outlives it, as C++26's std::function_ref does. Every kernel goes through one on the host,
/// and a std::function would take far longer to compile.
template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
 public:
  template <class Callable>
  FunctionRef(const Callable& callable) : callable_(&callable), call_(call<Callable>) {}

  /// With all that the callable calls inlined into it. Left to itself the compiler inlines the guards of some rule sets
  /// and not of others, which would tilt the race.
  template <class Callable>
  static FunctionRef inlining(const Callable& callable) {
    return {&callable, call_inlined<Callable>};
  }

  Result operator()(Arguments... arguments) const { return call_(callable_, arguments...); }

 private:
  using Call = Result (*)(const void*, Arguments...);

  FunctionRef(const void* callable, Call function) : callable_(callable), call_(function) {}

  template <class Callable>
  static Result call(const void* callable, Arguments... arguments) {
    return (*static_cast<const Callable*>(callable))(arguments...);
  }
  template <class Callable>
  [[gnu::flatten]] static Result call_inlined(const void* callable, Arguments... arguments) {
    return (*static_cast<const Callable*>(callable))(arguments...);
  }

  const void* callable_;
  Call call_;
};

}  // namespace ella::detail
