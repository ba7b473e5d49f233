#pragma once

#include <cblas.h>

#include <BelosMultiVec.hpp>
#include <algorithm>
#include <memory>
#include <stdexcept>

#include "lathe/numerics/library_limits.hpp"
#include "lathe/solve/iterative/gmres.hpp"

namespace lathe {

/// Holds vectors for Belos as contiguous columns, so that orthogonalization is level-2 BLAS.
class MultiVector final : public Belos::MultiVec<double> {
 public:
  using Base = Belos::MultiVec<double>;
  using Small = Teuchos::SerialDenseMatrix<int, double>;

  /// The entries are left as they come, so that columns that are never used take no memory.
  MultiVector(const GmresTask& task, int columns)
      : MultiVector(std::shared_ptr<double[]>(new double[task.size * columns]), task, columns) {}

  static const MultiVector& of(const Base& base) { return static_cast<const MultiVector&>(base); }
  double* column(int j) const { return entries_.get() + static_cast<std::ptrdiff_t>(j) * rows_; }

  Base* Clone(int columns) const override {
    auto* clone = new MultiVector(task_, columns);
    if (columns == 1) clone->MvInit(0);
    return clone;
  }
  Base* CloneCopy() const override {
    auto* copy = new MultiVector(task_, columns_);
    std::copy(column(0), column(columns_), copy->column(0));
    return copy;
  }
  Base* CloneCopy(const std::vector<int>& index) const override { return view(index).CloneCopy(); }
  Base* CloneViewNonConst(const std::vector<int>& index) override { return new MultiVector(view(index)); }
  const Base* CloneView(const std::vector<int>& index) const override { return new MultiVector(view(index)); }
  std::ptrdiff_t GetGlobalLength() const override { return task_.wholeSize; }
  int GetNumberVecs() const override { return columns_; }

  void MvTimesMatAddMv(double alpha, const Base& a, const Small& b, double beta) override {
    for (int j = 0; j < columns_; ++j) {
      if (beta == 0) std::fill_n(column(j), rows_, 0.0);
      cblas_dgemv(CblasColMajor, CblasNoTrans, rows_, of(a).columns_, alpha, of(a).column(0), stride(), b[j], 1, beta,
                  column(j), 1);
    }
  }
  void MvTransMv(double alpha, const Base& a, Small& b) const override {
    for (int j = 0; j < columns_; ++j) {
      std::fill_n(b[j], of(a).columns_, 0.0);
      cblas_dgemv(CblasColMajor, CblasTrans, rows_, of(a).columns_, alpha, of(a).column(0), stride(), column(j), 1, 1,
                  b[j], 1);
      task_.sumOverRanks(b[j], of(a).columns_);
    }
  }
  void MvAddMv(double alpha, const Base& a, double beta, const Base& b) override {
    std::transform(of(a).column(0), of(a).column(columns_), of(b).column(0), column(0),
                   [=](double x, double y) { return (alpha == 0 ? 0 : alpha * x) + (beta == 0 ? 0 : beta * y); });
  }
  void MvScale(double alpha) override { MvScale(std::vector<double>(columns_, alpha)); }
  void MvScale(const std::vector<double>& alpha) override {
    for (int j = 0; j < columns_; ++j) cblas_dscal(rows_, alpha[j], column(j), 1);
  }
  void MvDot(const Base& a, std::vector<double>& products) const override {
    for (int j = 0; j < columns_; ++j) products[j] = cblas_ddot(rows_, of(a).column(j), 1, column(j), 1);
    task_.sumOverRanks(products.data(), columns_);
  }
  void MvNorm(std::vector<double>& norms, Belos::NormType type) const override {
    if (type != Belos::TwoNorm) throw std::logic_error("GMRES uses only the 2-norm");
    MvDot(*this, norms);
    for (int j = 0; j < columns_; ++j) norms[j] = std::sqrt(norms[j]);
  }
  void SetBlock(const Base& a, const std::vector<int>& index) override {
    for (int j = 0; j < static_cast<int>(index.size()); ++j) std::copy_n(of(a).column(j), rows_, column(index[j]));
  }
  /// Fills the columns with values that have no pattern, but are the same in every run.
  void MvRandom() override {
    std::generate(column(0), column(columns_), [k = 0.0]() mutable { return ++k, std::sin(k * k); });
  }
  void MvInit(double value) override { std::fill(column(0), column(columns_), value); }
  void MvPrint(std::ostream& stream) const override { stream << rows_ << " by " << columns_; }

 private:
  MultiVector(std::shared_ptr<double[]> entries, const GmresTask& task, int columns)
      : entries_(std::move(entries)),
        task_(task),
        rows_(narrowed(task.size, "BLAS", "Lower n, or use more MPI ranks")),
        columns_(columns) {}

  // BLAS refuses a leading dimension of 0, even on a rank that holds nothing.
  int stride() const { return std::max(rows_, 1); }

  MultiVector view(const std::vector<int>& index) const {
    const int count = static_cast<int>(index.size());
    if (count > 0 && index.back() - index.front() + 1 != count)
      throw std::logic_error("GMRES uses only adjacent columns");
    return {std::shared_ptr<double[]>(entries_, column(count > 0 ? index.front() : 0)), task_, count};
  }

  std::shared_ptr<double[]> entries_;
  const GmresTask& task_;
  int rows_;
  int columns_;
};

}  // namespace lathe
