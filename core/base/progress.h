#pragma once

#include <exception>
#include <functional>
#include <stop_token>
#include <string_view>

namespace ringdown {

/// Thrown out of a long job when its owner has asked it to stop.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// A long job's line to its owner. The default reports to nobody and never cancels.
class Progress {
public:
    /// Called from any worker thread, and from several at once. `stage` is a string literal.
    using Listener = std::function<void(double fraction, std::string_view stage)>;

    Progress() = default;
    Progress(std::stop_token stop, Listener listener) : stop_(std::move(stop)), listener_(std::move(listener)) {}

    void throwIfCancelled() const {
        if (stop_.stop_requested())
            throw Cancelled();
    }

    /// Throws Cancelled too.
    void report(double fraction, std::string_view stage) const {
        throwIfCancelled();
        if (listener_)
            listener_(from_ + fraction * (to_ - from_), stage);
    }

    /// For a step that takes up [from, to] of this job, and counts from 0 to 1 itself.
    Progress part(double from, double to) const {
        Progress step = *this;
        step.from_ = from_ + from * (to_ - from_);
        step.to_ = from_ + to * (to_ - from_);
        return step;
    }

private:
    std::stop_token stop_;
    Listener listener_;
    double from_ = 0;
    double to_ = 1;
};

} // namespace ringdown
