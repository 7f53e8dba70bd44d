"""The Basic modules that give LibreOffice the CLT_* names.

Only a Basic function in the user's Standard library is found under its plain name when an .xlsx is loaded,
and saved under it again.
"""

from clt_xl.functions import FUNCTIONS, Function

MARK = "' Written by clt-xl install, which replaces this module."
MAIN_MODULE = "clt_xl"
REFERENCE_MODULE = "clt_xl_references"

_SHARED = """
Global CltIdleHost As Object

' A Sub, because a formula can call any Function here, and must not reach the menu.
Sub CltSend(kind, values, answer)
    Dim host As Object, url, factory
    Dim request As New com.sun.star.beans.NamedValue
    ' A call can start another. Basic answers 0 when a busy object is called again, so each takes its own.
    Set host = CltIdleHost
    Set CltIdleHost = Nothing
    If IsNull(host) Then
        url = CreateUnoService("com.sun.star.util.PathSubstitution").getSubstituteVariableValue("$(user)")
        factory = CreateUnoService("com.sun.star.loader.Python").activate( _
            "org.cltxl.Host", "", url & "/clt_xl/start.py", Nothing)
        Set host = factory.createInstanceWithContext(GetDefaultContext())
    End If
    request.Name = kind
    request.Value = values
    answer = host.execute(Array(request))
    Set CltIdleHost = host
End Sub

' Calc shows #VALUE! for an array of three dimensions. Basic has no other way to return an error.
Function CltFailure()
    Dim cube(0, 0, 0)
    CltFailure = cube
End Function

Function CltCall(functionName, args)
    Dim answer, row, i As Long, j As Long
    ' Otherwise Basic lets waiting events in, and one that calculates would find this cell circular.
    EnableReschedule(False)
    On Error GoTo failed
    CltSend "call", Array(functionName, args), answer
    row = answer(0)
    If UBound(answer) = 0 And UBound(row) = 0 Then
        CltCall = row(0)
        Exit Function
    End If
    Dim grid(UBound(answer), UBound(row))
    For i = 0 To UBound(answer)
        row = answer(i)
        For j = 0 To UBound(row)
            grid(i, j) = row(j)
        Next
    Next
    CltCall = grid
    Exit Function
failed:
    CltCall = CltFailure()
End Function

Sub CltMenu(command, Optional files, Optional sentence)
    Dim answer, chosen
    On Error GoTo failed
    If IsMissing(files) Then chosen = Array() Else chosen = files
    CltSend "menu", Array(command, ThisComponent, chosen), answer
    If Not IsMissing(sentence) Then sentence = answer
    Exit Sub
failed:
    MsgBox "clt_xl cannot start in LibreOffice. Run 'clt-xl doctor'.", 16, "CLT"
End Sub
"""

# A ParamArray has no names that could clash with Basic's, and lets the registry count the arguments.
_PLAIN = """
Function {name}(ParamArray args())
    {name} = CltCall("{name}", args)
End Function
"""

# Without VBA support, an error in an argument keeps the function from being called at all.
_BY_REFERENCE = """
Function {name}(ParamArray args())
    Dim i As Long
    EnableReschedule(False)
    On Error GoTo failed
    For i = 0 To UBound(args)
        If IsObject(args(i)) And Not IsArray(args(i)) Then Set args(i) = args(i).CellRange
    Next
    {name} = CltCall("{name}", args)
    Exit Function
failed:
    {name} = CltFailure()
End Function
"""


def _takes_reference(function: Function) -> bool:
    return any(parameter.arg.reference for parameter in function.parameters)


def modules() -> dict[str, str]:
    """The source of each module, by its name."""
    names = sorted(FUNCTIONS)
    plain = "".join(_PLAIN.format(name=name) for name in names if not _takes_reference(FUNCTIONS[name]))
    others = "".join(_BY_REFERENCE.format(name=name) for name in names if _takes_reference(FUNCTIONS[name]))
    return {
        MAIN_MODULE: f"{MARK}\nOption Compatible\nOption Explicit\n{_SHARED}{plain}",
        REFERENCE_MODULE: f"{MARK}\nOption VBASupport 1\nOption Explicit\n{others}",
    }
