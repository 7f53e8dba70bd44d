"""Drives one LibreOffice over a named pipe, for `office.Office`. Runs in the Python that has UNO.

Usage: driver.py PIPE PROFILE. Each line of input is [operation, *arguments]; documents go by number.
"""

import json
import sys
import time
import traceback
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

sys.path.append(str(Path(sys.argv[2], "user/clt_xl/pythonpath")))

from clt_xl_office import blocks, cells
from clt_xl_office.failures import Refused


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    sys.exit("LibreOffice did not start.")


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Driver:
    def __init__(self, context):
        self.context = context
        self.desktop = self.service("frame.Desktop")
        self.documents = []

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self.context)

    def area(self, number, address):
        """The range of a defined name, of Sheet!A1, or of A1 on the first sheet."""
        document = self.documents[number]
        if document.NamedRanges.hasByName(address):
            return document.NamedRanges.getByName(address).getReferredCells()
        sheet, _, address = address.rpartition("!")
        return document.Sheets[sheet or 0].getCellRangeByName(address)

    def open(self, path):
        # With the document's own macros forbidden, as under the strictest security setting.
        options = properties(MacroExecutionMode=0)
        self.documents.append(self.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, options))
        return len(self.documents) - 1

    def adopt(self):
        """Number the document that the menu has opened."""
        self.documents.append(next(d for d in cells.each(self.desktop.Components) if d not in self.documents))
        return len(self.documents) - 1

    def close_all(self):
        for document in list(cells.each(self.desktop.Components)):
            document.close(True)
        self.documents.clear()

    def call(self, number, method, *args):
        return getattr(self.documents[number], method)(*args)

    def undo(self, number):
        self.documents[number].getUndoManager().undo()

    def save(self, number, path):
        options = properties(FilterName="Calc MS Excel 2007 XML")
        self.documents[number].storeToURL(Path(path).as_uri(), options)

    def values(self, number, address):
        return cells.values(self.area(number, address))

    def sheets(self, number):
        found = {}
        for sheet in self.documents[number].Sheets:
            used = sheet.createCursorByRange(sheet[0, 0])
            used.gotoEndOfUsedArea(True)
            found[sheet.Name] = cells.values(used)
        return found

    def formula(self, number, address):
        return self.area(number, address).getFormula()

    def shown(self, number, address):
        return self.area(number, address).getString()

    def set(self, number, address, content):
        self.area(number, address).setFormula(content)

    def dispatch(self, number, url, options):
        frame = self.documents[number].CurrentController.Frame
        self.service("frame.DispatchHelper").executeDispatch(frame, url, "", 0, properties(**options))

    def select(self, number, address):
        self.documents[number].CurrentController.select(self.area(number, address))

    def menu(self, number, command, files):
        """Run the Basic procedure of the menu, and return the sentence that it shows."""
        self.documents[number].CurrentController.Frame.activate()
        provider = self.service("script.provider.MasterScriptProviderFactory").createScriptProvider("")
        url = "vnd.sun.star.script:Standard.clt_xl.CltMenu?language=Basic&location=application"
        _, places, outputs = provider.getScript(url).invoke((command, tuple(files), ""), (), ())
        return outputs[places.index(2)]

    def note(self, number, address):
        return self.area(number, address).Annotation.String

    def menu_items(self):
        path = "/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar/org.cltxl.menu/Submenu"
        items = self.service("configuration.ConfigurationProvider").createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess", properties(nodepath=path)
        )

        def listed(items):
            """Each title with its URL, or with the items of its submenu."""
            entries = (items[name] for name in sorted(items.ElementNames))
            return {entry.Title: entry.URL or listed(entry.Submenu) for entry in entries if entry.Title}

        return listed(items)

    def warns(self, number):
        """Whether the bar about bare labels shows, once LibreOffice has been idle."""
        self.service("awt.Toolkit").processEventsToIdle()
        return self.documents[number].CurrentController.hasInfobar("clt_xl_bare_labels")

    def book(self, number, function, *args):
        return getattr(blocks, function)(self.documents[number], *args)

    def quit(self):
        self.close_all()
        self.desktop.terminate()


driver = Driver(connect(sys.argv[1]))
for line in sys.stdin:
    operation, *arguments = json.loads(line)
    try:
        reply = {"value": getattr(driver, operation)(*arguments)}
    except Refused as refusal:
        reply = {"refused": str(refusal)}
    except Exception:
        reply = {"fault": traceback.format_exc()}
    print(json.dumps(reply), flush=True)
