' The way from a cell to Python and back. The other end is clt_xl/hosts/excel/bridge.py.
Option Explicit

' Text that starts with this character is not a value, but the reason for an error.
Private Const FAULT_MARK As Long = 21
' A table whose first cell starts with this character holds only texts, and a long one among them.
Private Const TEXTS_MARK As Long = 22

Private memo As New CltMemo
Private recordedCalls As Collection
Private recordedAddress As String

' Run a worksheet function. request holds its name, then its arguments.
Public Function Answer(ByVal request As Variant, Optional ByVal givesReasons As Boolean = False) As Variant
    Dim reply As Variant
    Dim key As String
    If Not recordedCalls Is Nothing Then RecordCall request
    key = memo.KeyOf(request)
    reply = memo.Recall(key)
    If IsEmpty(reply) Then
        reply = TheServer.Ask("call", request)
        FitForCell reply
        If Not IsEmpty(reply) Then memo.Keep key, reply
    End If
    If Not IsEmpty(reply) Then
        Answer = reply
        If IsArray(reply) Then NoteItems reply
    ElseIf givesReasons Then
        Answer = TheServer.Failure()
    Else
        Answer = CVErr(xlErrNA)
    End If
End Function

' A recalculation has ended, or another Python takes over.
Public Sub Forget()
    memo.Forget
End Sub

' An argument as plain values. Value2 neither rounds currency nor converts dates.
Public Function Arg(Optional given As Variant) As Variant
    If IsMissing(given) Then
        Arg = Empty
    ElseIf IsObject(given) Then
        Arg = RangeValues(given)
    Else
        Arg = given
    End If
End Function

' As Arg, but an error goes with the reason for it.
Public Function Reference(Optional given As Variant) As Variant
    Dim reason As String
    If IsMissing(given) Then Exit Function
    If IsObject(given) Then
        reason = ReasonOf(given)
    ElseIf IsError(given) Then
        If TypeName(Application.Caller) = "Range" Then reason = Converse("trace_argument", Application.Caller)
    End If
    If reason = "" Then
        Reference = Arg(given)
    Else
        Reference = Chr$(FAULT_MARK) & reason
    End If
End Function

' Why the first error in a range is there; empty if there is none.
Public Function ReasonOf(ByVal target As Range) As String
    ReasonOf = Converse("trace_range", target)
End Function

' Calculate a cell, and return the request of each worksheet function that it called.
Public Function CallsOf(ByVal target As Range) As Collection
    Set recordedCalls = New Collection
    recordedAddress = PlaceOf(target)
    On Error Resume Next
    target.Calculate
    On Error GoTo 0
    Set CallsOf = recordedCalls
    Set recordedCalls = Nothing
End Function

' The number of columns of an array; 0 if it has only one dimension.
Public Function SecondSize(ByRef given As Variant) As Long
    On Error GoTo OneDimension
    SecondSize = UBound(given, 2) - LBound(given, 2) + 1
OneDimension:
End Function

' A table of items has three columns.
Private Sub NoteItems(ByRef reply As Variant)
    If SecondSize(reply) = 3 Then
        TheLabels.Note reply(0, 0)
    ElseIf SecondSize(reply) = 0 Then
        If UBound(reply) = 2 Then TheLabels.Note reply(0)
    End If
End Sub

Private Sub FitForCell(ByRef reply As Variant)
    If Not IsArray(reply) Then
        If HasMark(reply, FAULT_MARK) Then reply = CVErr(xlErrValue)
    ElseIf SecondSize(reply) > 0 Then
        If HasMark(reply(0, 0), TEXTS_MARK) Then reply = AsTexts(reply, UBound(reply, 1) + 1, SecondSize(reply))
    ElseIf HasMark(reply(0), TEXTS_MARK) Then
        reply = AsTexts(reply, 1, UBound(reply) + 1)
    End If
End Sub

Private Function HasMark(ByVal given As Variant, ByVal mark As Long) As Boolean
    If VarType(given) = vbString Then HasMark = (Left$(given, 1) = Chr$(mark))
End Function

' Excel takes a text of over 255 characters in an array of strings, but not in one of variants.
Private Function AsTexts(ByRef reply As Variant, ByVal down As Long, ByVal across As Long) As Variant
    Dim texts() As String
    Dim entry As Variant
    Dim n As Long
    ReDim texts(0 To down - 1, 0 To across - 1)
    For Each entry In reply
        texts(n Mod down, n \ down) = entry
        n = n + 1
    Next entry
    texts(0, 0) = Mid$(texts(0, 0), 2)
    AsTexts = texts
End Function

Private Function RangeValues(ByVal target As Range) As Variant
    Dim used As Range
    If target.Areas.Count > 1 Then
        ' Value2 would give the first area alone.
        RangeValues = Chr$(FAULT_MARK) & "Separate ranges in brackets cannot be read; give one block of cells."
    ElseIf target.Rows.Count = target.Worksheet.Rows.Count Then
        Set used = target.Worksheet.UsedRange
        RangeValues = target.Resize(Application.WorksheetFunction.Min(used.Row + used.Rows.Count, target.Rows.Count)).Value2
    Else
        RangeValues = target.Value2
    End If
End Function

Private Sub RecordCall(ByVal request As Variant)
    If TypeName(Application.Caller) <> "Range" Then Exit Sub
    If PlaceOf(Application.Caller) = recordedAddress Then recordedCalls.Add request
End Sub

Private Function PlaceOf(ByVal target As Range) As String
    PlaceOf = target.Worksheet.Name & "!" & target.Row & "," & target.Column
End Function

' Python traces an error by asking for formulas and values, one at a time, until it replies with text.
Private Function Converse(ByVal entry As String, ByVal target As Range) As String
    Dim reply As Variant
    Dim request As Variant
    If entry = "trace_range" Then
        request = Located(0, target, RangeValues(target), "")
    Else
        ' The calling cell has no value yet.
        request = Located(0, target, Empty, "")
    End If
    reply = TheServer.Ask(entry, request)
    Do While IsArray(reply)
        request = AnswerTo(reply)
        reply = TheServer.Ask("answer", request)
    Loop
    Converse = reply
End Function

' question holds the number of the conversation, what is wanted, a workbook, a sheet and an expression.
Private Function AnswerTo(ByVal question As Variant) As Variant
    Dim n As Long
    Dim onSheet As Worksheet
    Dim found As Variant
    Dim target As Range
    n = LBound(question)
    On Error GoTo Failed
    Set onSheet = Application.Workbooks(CStr(question(n + 2))).Worksheets(CStr(question(n + 3)))
    If question(n + 1) = "formula" Then
        Set target = onSheet.Range(CStr(question(n + 4)))
        If target.HasFormula Then
            AnswerTo = Located(question(n), target, target.Formula, TableOf(target))
        Else
            AnswerTo = Located(question(n), target, "", "")
        End If
        Exit Function
    End If
    ' Inside Array a range stays a range, where a plain assignment would take its value.
    found = Array(onSheet.Evaluate(CStr(question(n + 4))))
    If IsObject(found(0)) Then
        Set target = found(0)
        AnswerTo = Located(question(n), target, RangeValues(target), "")
    Else
        AnswerTo = Array(question(n), "", "", 0, 0, found(0), "")
    End If
    Exit Function
Failed:
    AnswerTo = Array(question(n))
End Function

Private Function Located(ByVal talk As Variant, ByVal target As Range, ByVal content As Variant, ByVal tableName As String) As Variant
    Located = Array(talk, target.Worksheet.Parent.Name, target.Worksheet.Name, target.Row, target.Column, content, tableName)
End Function

Private Function TableOf(ByVal target As Range) As String
    If Not target.ListObject Is Nothing Then TableOf = target.ListObject.Name
End Function
