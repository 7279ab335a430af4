* WALK THE RING OF ELEMENTS, AND PRINT EACH ONE'S NUMBER AND NAME.
* The ring has its newest member first.
*
* On entry R1 points to the area table and R15 to the first
* instruction. R14 is the way back. SVC 1 prints the R0 characters
* that R1 points to.
*
NAMES    CSECT
         COPY  AREAENTRY      DSECTs for the records that we read
         COPY  SYMBOLTABLE
         COPY  NETWORKBLOCK
         COPY  ELEMENTBLOCK
         COPY  TEXTBLOCK
HEAD     EQU   2              The ring's head
WORD     EQU   3              The ring word that we have got to
ELEMENT  EQU   4
TEXT     EQU   5
LENGTH   EQU   6
         USING NAMES,15
*
* FIND THE NETWORK AREA, ITS SYMBOL TABLE, AND THE NETWORK BLOCK.
*
         USING AREAENTRY,1
         LA    0,16           The area table has 16 lines
SEARCH   CLC   AREAENTRY_NAME,=CL8'NETWORK'  Is this the network area?
         BE    FOUND
         LA    1,AREAENTRY_SIZE(,1)  No: try the next line
         BCT   0,SEARCH
         BR    14             There is none
FOUND    L     1,AREAENTRY_ROOT  The area's symbol table
         USING SYMBOLTABLE,1
         L     1,SYMBOLTABLE_NETWORK  The network block
         USING NETWORKBLOCK,1
         LA    HEAD,NETWORKBLOCK_ELEMENTS  Its ring of elements
         DROP  1
         LR    WORD,HEAD      Start at the head
*
* GO ROUND THE RING UNTIL IT COMES BACK TO ITS HEAD.
*
NEXT     L     WORD,0(,WORD)  Follow the ring word
         LA    WORD,0(,WORD)  Keep its 24 bits of address
         CR    WORD,HEAD      Back at the head?
         BER   14             Yes: every element has been seen
         LR    ELEMENT,WORD   From the ring word to its block
         S     ELEMENT,=A(ELEMENTBLOCK_RING-ELEMENTBLOCK)
         USING ELEMENTBLOCK,ELEMENT
         LH    0,ELEMENTBLOCK_NUMBER  The element's number
         N     0,=X'0000FFFF'  without a sign
         CVD   0,DECIMAL      Make it decimal,
         UNPK  NUMBER,DECIMAL  then characters
         OI    NUMBER+L'NUMBER-1,X'F0'  The last digit holds the sign
         LA    1,NUMBER       Start at the first digit
BLANK    CLI   0(1),C'0'      A leading zero?
         BNE   GETNAME
         MVI   0(1),C' '      Blank it out
         LA    1,1(,1)
         B     BLANK
GETNAME  SR    LENGTH,LENGTH  No characters so far
         L     TEXT,ELEMENTBLOCK_NAME  The block that holds its name
         LTR   TEXT,TEXT      Has it one?
         BZ    PRINT
         USING TEXTBLOCK,TEXT
         L     LENGTH,TEXTBLOCK_LENGTH  How long the name is
         C     LENGTH,=A(L'NAME)  Too long for our line?
         BNH   FITS
         LA    LENGTH,L'NAME  Then cut it short
FITS     LR    1,LENGTH
         BCTR  1,0            A length field counts from 0
         EX    1,MOVENAME     Copy the name into the line
PRINT    LA    1,LINE         Print the line
         LA    0,NAME-LINE(,LENGTH)
         SVC   1
         B     NEXT           On to the next element
MOVENAME MVC   NAME(0),TEXTBLOCK_TAIL  EX supplies the length
*
DECIMAL  DS    D
LINE     DS    0C
NUMBER   DS    CL5
         DC    C' '
NAME     DS    CL256
         END   NAMES
