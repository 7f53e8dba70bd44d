' Warns of a table function in one cell that does not spill: see clt_xl/functions/bare_labels.py.
' A worksheet function may show nothing, so its cell is noted, and looked at when the calculation has ended.
Option Explicit

Private Const MOST_NOTED As Long = 200

Private noted As New Collection
Private told As New Collection

' The calling cell has been handed a table, whose first cell holds this.
Public Sub Note(ByVal firstCell As Variant)
    On Error GoTo Done
    If VarType(firstCell) <> vbString Or noted.Count >= MOST_NOTED Then Exit Sub
    If TypeName(Application.Caller) <> "Range" Then Exit Sub
    If Application.Caller.Cells.Count = 1 Then noted.Add Array(Application.Caller, firstCell)
Done:
End Sub

' Each formula is told of once in a session.
Public Sub Warn()
    Dim waiting As Collection
    Dim entry As Variant
    Dim request As Variant
    Dim reply As Variant
    If noted.Count = 0 Then Exit Sub
    Set waiting = noted
    Set noted = New Collection
    request = Array()
    For Each entry In waiting
        AddIfSuspect request, entry(0), entry(1)
    Next entry
    If UBound(request) < 0 Then Exit Sub
    reply = TheServer.Ask("bare_labels", request)
    If reply <> "" Then TheSystem.Say reply, vbExclamation
End Sub

' Add a cell's place, its formula, and whether it shows the label.
Private Sub AddIfSuspect(ByRef request As Variant, ByVal target As Object, ByVal label As String)
    Dim place As String
    Dim formulaText As String
    Dim showsLabel As Boolean
    Dim n As Long
    ' The workbook may be closed by now, and the collection refuses a key that it has.
    On Error GoTo Done
    If Spills(target) Or IsError(target.Value2) Then Exit Sub
    If target.HasArray Then
        If target.CurrentArray.Cells.Count > 1 Then Exit Sub
    End If
    place = target.Worksheet.Name & "!" & target.Address(False, False)
    formulaText = target.Formula
    showsLabel = (CStr(target.Value2) = label)
    told.Add True, target.Worksheet.Parent.Name & "|" & place & formulaText & showsLabel
    n = UBound(request) + 1
    ReDim Preserve request(0 To n + 2)
    request(n) = place
    request(n + 1) = formulaText
    request(n + 2) = showsLabel
Done:
End Sub

' Excel 2019 and older lack HasSpill.
Private Function Spills(ByVal target As Object) As Boolean
    On Error Resume Next
    Spills = target.HasSpill
    On Error GoTo 0
End Function
