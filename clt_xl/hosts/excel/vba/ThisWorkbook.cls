Option Explicit

Private WithEvents ExcelEvents As Application

Private Sub Workbook_Open()
    Set ExcelEvents = Application
    TheLinks.Started
End Sub

Private Sub ExcelEvents_WorkbookOpen(ByVal Wb As Workbook)
    TheLinks.Opened Wb
End Sub

Private Sub ExcelEvents_NewWorkbook(ByVal Wb As Workbook)
    TheLinks.Opened Wb
End Sub

Private Sub ExcelEvents_AfterCalculate()
    TheCalls.Forget
    TheLabels.Warn
End Sub
