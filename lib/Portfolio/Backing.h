#ifndef CPROG_LIB_PORTFOLIO_BACKING_H
#define CPROG_LIB_PORTFOLIO_BACKING_H

#include "cprog/Engines/Route.h"
#include "cprog/Smt/Certify.h"
#include "cprog/Smt/Model.h"

namespace cprog {

/// Keeps the best of what the findings of several routes back an `unreachable`
/// with.
class Backing {
public:
  virtual ~Backing() = default;

  /// Whether a route may have something better.
  virtual bool wants(const Route &route) const = 0;
  virtual void offer(const Finding &finding) = 0;

  /// For how long to look for something better. Nothing for no limit.
  std::optional<double> seconds;
};

/// Looks for a model of Horn clauses that is easy to check.
class ModelBacking : public Backing {
public:
  explicit ModelBacking(const Problem &problem) : problem(problem) {}

  bool wants(const Route &route) const override {
    return route.evidence == Evidence::Invariant;
  }
  void offer(const Finding &finding) override;

  std::shared_ptr<Model> model;

private:
  const Problem &problem;
};

/// Looks for a certificate that solvers can check, and that trusts little.
class ProofBacking : public Backing {
public:
  ProofBacking(const Problem &problem, const Provenance &origin,
               Budget &budget);

  bool wants(const Route &route) const override;
  void offer(const Finding &finding) override;

  std::optional<Proof> proof;

private:
  std::optional<Proof> proofOf(const Finding &finding);

  const Problem &problem;
  const Provenance &origin;
  Budget &budget;
};

} // namespace cprog

#endif // CPROG_LIB_PORTFOLIO_BACKING_H
