#pragma once

#include "core/analysis/survey.h"
#include "core/bank/mode_bank.h"

#include <QString>

#include <deque>

namespace ringdown {

/// The document at one step of its history.
struct Snapshot {
    ModeBank bank;
    AnalysisSettings settings;                    ///< as the user wants them
    std::optional<AnalysisSettings> analysedWith; ///< what gave the bank; nothing while it is a rough one
    std::shared_ptr<const Survey> survey;

    bool needsAnalysis() const { return analysedWith != settings; }
    bool operator==(const Snapshot&) const = default;
};

/// The steps of undo. Each is a whole snapshot, so undoing is exact. Beyond either limit, the oldest are forgotten.
class History {
public:
    static constexpr int mostSteps = 500;
    static constexpr std::size_t mostBytes = 200'000'000;

    explicit History(Snapshot first = {});

    const std::shared_ptr<const Snapshot>& present() const { return steps_[index_].snapshot; }
    /// Drops what could be redone. It joins the last step of the same name, unless that has been sealed.
    void add(const QString& name, Snapshot next);
    void seal() { sealed_ = true; }
    void replacePresent(Snapshot next);

    bool canUndo() const { return index_ > 0; }
    bool canRedo() const { return index_ < count(); }
    // These need a step in their direction.
    void undo();
    void redo();
    const Snapshot& previous() const { return *steps_[index_ - 1].snapshot; }
    const QString& undoName() const { return steps_[index_].name; }
    const QString& redoName() const { return steps_[index_ + 1].name; }

    /// The steps after the first snapshot.
    int count() const { return static_cast<int>(steps_.size()) - 1; }

private:
    struct Step {
        QString name;
        std::shared_ptr<const Snapshot> snapshot;
    };

    std::deque<Step> steps_;
    int index_ = 0;
    bool sealed_ = true;
};

} // namespace ringdown
