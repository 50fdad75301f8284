#include "app/workbench/commands/menus.h"

#include "app/workbench/dialogs/batch_dialog.h"
#include "app/workbench/document/region.h"

#include <QMenu>

namespace ringdown {

void addAnalysisCommands(Workbench& bench, QMenu* menu) {
    Document& document = bench.document;
    AnalysisRunner& analysis = bench.analysis;
    const auto recorded = [&document] { return document.recording() != nullptr; };

    bench.enableWhen(bench.addCommand(menu, {"analyse", Workbench::tr("&Analyse"), Workbench::tr("F5"), Workbench::tr("Find the modes with the present settings"), "analyze"},
                                      [&analysis] { analysis.run(); }), recorded);
    QAction* cancel = bench.addCommand(menu, {"cancel", Workbench::tr("&Cancel"), Workbench::tr("Ctrl+."), Workbench::tr("Stop the analysis")}, [&analysis] { analysis.worker().cancel(); });
    cancel->setEnabled(false);
    QObject::connect(&analysis.worker(), &Worker::busyChanged, cancel, &QAction::setEnabled);
    bench.addOption(menu, {"autoAnalyse", Workbench::tr("Analyse a&utomatically"), {}, Workbench::tr("Analyse again whenever a setting changes")}, true,
                    [&analysis](bool on) { analysis.setAutomatic(on); })->setIconText(Workbench::tr("Auto"));

    menu->addSeparator();
    bench.enableWhen(bench.addCommand(menu, {"usePeaks", Workbench::tr("Use &peaks"), {}, Workbench::tr("Drop your picks, and analyse the detected peaks")}, [&document] {
        document.editSettings(Workbench::tr("Use peaks"), [](AnalysisSettings& settings) { settings.pickedChannels.reset(); });
    }), [&document] { return document.recording() && document.now().settings.pickedChannels; });
    bench.enableWhen(bench.addCommand(menu, {"pickSelection", Workbench::tr("Pic&k the selected modes' channels"), {}, Workbench::tr("Analyse only the channels of the selected modes")}, [&document] {
        const Survey& survey = *document.now().survey;
        std::set<int> channels;
        for (const Mode& mode : document.bank().modes)
            if (document.selection().contains(mode.id))
                channels.insert(qRound(std::min(mode.analysed.value_or(mode).frequencyHz / survey.frame.centreHz(1, survey.sampleRateHz), survey.frame.usableChannels() - 1.0)));
        document.editSettings(Workbench::tr("Pick channels"), [&](AnalysisSettings& settings) { settings.pickedChannels.emplace(channels.begin(), channels.end()); });
    }), [&document] { return document.now().survey && !document.selection().empty(); });

    menu->addSeparator();
    bench.enableWhen(bench.addCommand(menu, {"previousStrike", Workbench::tr("P&revious strike"), Workbench::tr("[")}, [&document] { chooseStrike(document, currentStrike(document.now()) - 1); }),
                     [&document] { return currentStrike(document.now()) > 0; });
    bench.enableWhen(bench.addCommand(menu, {"nextStrike", Workbench::tr("&Next strike"), Workbench::tr("]")}, [&document] { chooseStrike(document, currentStrike(document.now()) + 1); }),
                     [&document] { return currentStrike(document.now()) + 1 < strikesOf(document.now()).size(); });
    bench.enableWhen(bench.addCommand(menu, {"allStrikes", Workbench::tr("Analyse &every strike…"), {}, Workbench::tr("Make a bank of each strike in this recording")}, [&bench] {
        auto* batch = new BatchDialog(bench, {bench.document.recording()->source.path});
        batch->setEveryStrike(true);
        batch->show();
    }), [&document] { return strikesOf(document.now()).size() > 1; });

    // A complaint stands until the settings that caused it have been put right.
    const auto complaint = std::make_shared<QString>();
    QObject::connect(&analysis.worker(), &Worker::failed, menu, [&bench, complaint](const QString& why) { bench.notices->complain(*complaint = why); });
    QObject::connect(&document, &Document::changed, menu, [&bench, complaint] {
        if (!bench.document.now().needsAnalysis() && bench.document.now().survey)
            bench.notices->withdraw(*complaint);
    });
    QObject::connect(&analysis, &AnalysisRunner::remarked, menu, [&bench](const QString& text) { bench.notices->inform(text); });
}

} // namespace ringdown
