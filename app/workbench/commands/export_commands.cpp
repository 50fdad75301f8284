#include "app/workbench/commands/export_commands.h"

#include "app/workbench/dialogs/file_dialogs.h"
#include "core/base/error.h"
#include "core/io/wav_writer.h"
#include "core/synthesis/render.h"
#include "widgets/style/wording.h"

#include <QMenu>

namespace ringdown {

ExportCommands::ExportCommands(Workbench& bench, QMenu* menu) : QObject(&bench.window), bench_(bench) {
    const auto hasModes = [&bench] { return !bench.document.bank().modes.empty(); };
    menu->addSeparator();
    QAction* wav = bench.addCommand(menu, {"exportWav", tr("Export as &WAV…"), tr("Ctrl+Shift+E"), tr("Save one strike of the model as a sound file"), "export"}, [this] { exportWav(); });
    wav->setIconText(tr("Export"));
    bench.enableWhen(wav, hasModes);
    connect(&writer_, &Worker::failed, bench.notices, &NoticeBar::complain);
}

void ExportCommands::exportWav() {
    const Document& document = bench_.document;
    const auto path = askToSave(&bench_.window, tr("Export as WAV"), tr("WAV, 32-bit float (*.wav)"), document.suggestedPath("-model.wav"));
    if (!path)
        return;
    document.protectRecording(*path);
    writer_.startNext([this, path = *path, bank = document.bank()](const Worker::Task& task) {
        writeWavFile(path, render(bank));
        task.deliver([this, path] { emit bench_.report(tr("Exported %1").arg(pathToText(path))); });
    });
}

} // namespace ringdown
