' The buttons. Those that need Python hand their request to clt_xl/hosts/excel/buttons.py.
' No name of a workbook or file ever stands in a command line.
Option Explicit

Private pendingTicket As String
Private pendingRequest As String

' action is a word, then "|" and a subject, then "|" and the title of a file dialog.
Public Sub Press(ByVal action As String)
    Dim parts As Variant
    parts = Split(action & "||", "|")
    ' Python watches the Esc key. Excel would answer it by breaking into this code, with its settings changed.
    Application.EnableCancelKey = xlDisabled
    TheServer.AllowStart
    On Error GoTo Failed
    Select Case parts(0)
        Case "cancel"
            pendingTicket = ""
        Case "new", "help", "selftest"
            Launch parts(0), parts(1), ""
        Case Else
            If ActiveWorkbook Is Nothing Then
                TheSystem.Say "Open a workbook first, and enable editing if it is in Protected View.", vbExclamation
            Else
                DoInWorkbook parts(0), parts(1), parts(2)
            End If
    End Select
    Exit Sub
Failed:
    TheSystem.Say "Excel could not do that: " & Err.Description, vbExclamation
End Sub

Private Sub DoInWorkbook(ByVal verb As String, ByVal subject As String, ByVal dialogTitle As String)
    Dim paths As String
    Select Case verb
        Case "macro"
            If dialogTitle <> "" Then
                paths = ChosenFiles(dialogTitle)
                If paths = "" Then Exit Sub
            End If
            Application.Calculate
            Launch verb, subject, paths
        Case "values", "report", "upgrade"
            Application.Calculate
            ' No copy is left behind by a Python that cannot start.
            If Not CanLaunch() Then Exit Sub
            paths = TheSystem.ScratchFolder() & "clt_xl-" & Format$(Now, "yyyymmddhhnnss") & Ending(ActiveWorkbook.Name)
            ActiveWorkbook.SaveCopyAs paths
            Launch verb, subject, paths
        Case "explain"
            If TheServer.Ready() Then
                Launch "say", Explanation(), ""
            Else
                TheSystem.Say TheServer.Failure(), vbExclamation
            End If
        Case "insert"
            Launch verb, subject, ""
        Case "repair"
            TheSystem.Say TheLinks.Repair(ActiveWorkbook), vbInformation
    End Select
End Sub

' The user is told why not.
Private Function CanLaunch() As Boolean
#If Mac Then
    CanLaunch = True
#Else
    If TheServer.Ready() Then
        CanLaunch = True
    Else
        TheSystem.Say TheServer.Failure(), vbExclamation
    End If
#End If
End Function

Private Sub Launch(ByVal verb As String, ByVal subject As String, ByVal paths As String)
    Dim bookName As String
    Dim bookPath As String
    If Not ActiveWorkbook Is Nothing Then
        bookName = ActiveWorkbook.Name
        bookPath = ActiveWorkbook.FullName
    End If
#If Mac Then
    ' Python runs in the background, and calls back for its request.
    Randomize
    pendingTicket = CStr(Int(Rnd * 1000000000#)) & CStr(Int(Rnd * 1000000000#))
    pendingRequest = Join(Array(verb, subject, bookName, bookPath, TheSystem.ScratchFolder(), paths), vbLf)
    Application.StatusBar = "CLT: starting Python"
    TheSystem.Launch pendingTicket
#Else
    Converse Array(Application.Hwnd, verb, subject, bookName, bookPath, TheSystem.ScratchFolder(), paths)
#End If
End Sub

' Python does the work, and asks for what it needs of Excel until it has a last word for the user.
Private Sub Converse(ByVal request As Variant)
    Dim excelSide As CltCells
    Dim entry As String
    Dim reply As Variant
    Dim alertsWere As Boolean
    Set excelSide = New CltCells
    alertsWere = Application.DisplayAlerts
    ' During a long step Excel would say that it waits for another application.
    Application.DisplayAlerts = False
    entry = "press"
    Do
        reply = TheServer.Ask(entry, request)
        If IsEmpty(reply) Then reply = TheServer.Failure()
        If Not IsArray(reply) Then reply = Array("done", reply, True)
        If reply(0) = "done" Then Exit Do
        entry = "resume"
        request = excelSide.AnswerTo(reply)
    Loop
    excelSide.Finish
    Application.DisplayAlerts = alertsWere
    Application.StatusBar = False
    If reply(1) <> "" Then TheSystem.Say reply(1), IIf(reply(2), vbCritical, vbInformation)
End Sub

' What Python asks on a Mac. It is told nothing once Cancel or another button has been pressed.
Public Function CallBack(ByVal ticket As String, ByVal wanted As String, ByVal given As String) As String
    If ticket = "" Or ticket <> pendingTicket Then Exit Function
    Select Case wanted
        Case "request"
            CallBack = pendingRequest
            pendingRequest = ""
        Case "progress"
            Application.StatusBar = Left$(given, 250)
            CallBack = "go"
        Case "open"
            CallBack = OpenCopy(given)
    End Select
End Function

' Open a file as a new, unsaved workbook. Returns its name, or nothing if Excel refuses.
Public Function OpenCopy(ByVal filePath As String) As String
    Dim book As Workbook
    On Error GoTo Failed
    Set book = Application.Workbooks.Add(filePath)
    OpenCopy = book.Name
    book.Saved = True
    TheLinks.Opened book
Failed:
End Function

Private Function Explanation() As String
    Dim target As Range
    Dim request As Variant
    Dim reply As Variant
    Dim told As String
    Dim reason As String
    If TypeName(Selection) <> "Range" Then
        Explanation = "Select a cell first."
        Exit Function
    End If
    told = BuildingSteps(ActiveCell)
    If told <> "" Then
        Explanation = ActiveCell.Address(False, False) & vbLf & vbLf & told
        Exit Function
    End If
    Set target = FormulaCells(ActiveCell)
    For Each request In TheCalls.CallsOf(target)
        reply = TheServer.Ask("explain", request)
        If IsEmpty(reply) Then reply = TheServer.Failure()
        If InStr(told, reply) = 0 Then told = told & vbLf & vbLf & reply
    Next request
    reason = TheCalls.ReasonOf(target)
    If reason <> "" And InStr(told, reason) = 0 Then told = told & vbLf & vbLf & reason
    If told = "" Then told = vbLf & vbLf & "This cell calls no CLT function, and shows no error."
    ' Excel refuses the formula of a cell that holds a long text.
    If target.Cells(1, 1).HasFormula Then told = "  " & target.Cells(1, 1).Formula & told
    Explanation = target.Address(False, False) & told
End Function

' The steps of one of a building's results, which its sheets pick from a block. Empty for any other cell.
Private Function BuildingSteps(ByVal target As Range) As String
    Dim model As Variant
    Dim cellName As String
    Dim heads As Variant
    Dim rowValues As Variant
    Dim place As Long
    Dim holder As ListObject
    If Not target.HasFormula Or IsError(target.Value2) Then Exit Function
    ' Excel raises an error for a name that is not there.
    On Error Resume Next
    model = target.Worksheet.Parent.Names("Inputs_model").RefersToRange.Value2
    cellName = target.Name.Name
    On Error GoTo 0
    If VarType(model) <> vbString Then Exit Function
    heads = ""
    rowValues = ""
    Set holder = target.ListObject
    If Not holder Is Nothing Then
        If Not holder.ShowHeaders Then Exit Function
        heads = holder.HeaderRowRange.Value2
        rowValues = holder.HeaderRowRange.Offset(target.Row - holder.HeaderRowRange.Row, 0).Value2
        place = target.Column - holder.Range.Column
    End If
    BuildingSteps = TheServer.Ask("explain_result", Array(model, target.Formula, cellName, heads, rowValues, place))
End Function

' The cell, or the block of an array formula, whose formula gives this cell its value.
Private Function FormulaCells(ByVal target As Object) As Range
    Dim spilled As Boolean
    On Error Resume Next
    spilled = target.HasSpill
    On Error GoTo 0
    If spilled Then
        Set FormulaCells = target.SpillParent
    ElseIf target.HasArray Then
        Set FormulaCells = target.CurrentArray
    Else
        Set FormulaCells = target
    End If
End Function

' The chosen paths, one to a line; empty if the user chose none.
Private Function ChosenFiles(ByVal dialogTitle As String) As String
#If Mac Then
    ' Excel for Mac has no dialog for several files, so Python shows the system's.
    ChosenFiles = "?"
#Else
    Dim chosen As Variant
    chosen = Application.GetOpenFilename(Title:=dialogTitle, MultiSelect:=True)
    If IsArray(chosen) Then ChosenFiles = Join(chosen, vbLf)
#End If
End Function

' The ending of a workbook's name. One that was never saved has none, and is taken for an .xlsx.
Private Function Ending(ByVal bookName As String) As String
    Dim dot As Long
    dot = InStrRev(LCase$(bookName), ".xl")
    If dot = 0 Then
        Ending = ".xlsx"
    Else
        Ending = Mid$(bookName, dot)
    End If
End Function
