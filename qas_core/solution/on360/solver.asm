* THE STATE PROBABILITY SOLVER OF TR-14 SECTION 7.
* A reconstruction: the code of 1969 does not survive.
*
* On entry R1, R2 and R3 point to the roots of the matrix area, the
* state probability area and the working probability area.
* SVC 2 reports to the supervisor, with 0 in R15 if the iteration has
* converged and 4 if not. The supervisor either ends the run, or
* returns with the number of further iterations to make in R1.
*
SOLVER   CSECT
         COPY  MATRIXTABLE
         COPY  OUTLINEBLOCK
         COPY  PROBABILITYHEADER
         COPY  WORKINGHEADER
         COPY  PROGRAMBLOCK
I        EQU   2              8 times the row number
Y        EQU   3              Result vector, moved by the offset
STEP     EQU   4              Increment of I, for BXLE
LIMIT    EQU   5              Last value of I, for BXLE
X        EQU   6              Vector being multiplied
LINE     EQU   7              Line of the outline
CODE     EQU   8              That line's type code
RATE     EQU   9              Next rate
STEP2    EQU   10             Increment of the second indexing-line
BACK     EQU   11             From the end of one run to the next
BASE     EQU   12
KEEP     EQU   13             Mask for a block-line's offset
LINK     EQU   14
HALF     EQU   15             Mask for a halfword
VALUELN  EQU   1              Type codes of the lines
BLOCKLN  EQU   2
*
* FIND THE MATRIX AND THE VECTORS. States count from 1, so each
* vector's address is kept less 8.
*
         BASR  BASE,0         Set up the base register
         USING *,BASE
         USING MATRIXTABLE,1
         USING PROBABILITYHEADER,2
         USING WORKINGHEADER,3
         LA    STEP,8         A long float has 8 bytes
         L     LIMIT,PROBABILITYHEADER_STATES  How many states
         SLL   LIMIT,3        Times 8
         ST    LIMIT,LAST     is the index of the last
         LD    0,PROBABILITYHEADER_TOLERANCE  The error allowed
         HDR   0,0            Aim for half of it
         STD   0,GOAL
         L     0,PROBABILITYHEADER_VECTOR  The probabilities
         SR    0,STEP
         ST    0,CURRENT
         L     0,WORKINGHEADER_VECTOR  The previous iterate
         SR    0,STEP
         ST    0,PREVIOUS
         L     3,WORKINGHEADER_PROGRAM  This program's own block
         USING PROGRAMBLOCK,3
         L     0,PROGRAMBLOCK_WORK  Work space, all zero: first d
         SR    0,STEP
         ST    0,DIAGONAL
         LR    RATE,0         and after d, the rates
         LA    RATE,8(LIMIT,RATE)
         ST    RATE,RATES
         L     1,MATRIXTABLE_OUTLINE  The outline of Q
         USING OUTLINEBLOCK,1
         L     LINE,OUTLINEBLOCK_LINES  Its first line
         L     CODE,OUTLINEBLOCK_CODES  and first type code
         STM   LINE,CODE,OUTLINE
         L     X,OUTLINEBLOCK_VALUES  The low words of its values
         DROP  1,2,3
*
* A value-line holds a rate's high word. Join each to its low word.
*
JOIN     CLI   0(CODE),VALUELN  Is this a value-line?
         BL    JOINED         The outline has ended
         BH    SKIP           No
         MVC   0(4,RATE),0(LINE)  High word
         MVC   4(4,RATE),0(X)  Low word
         LA    RATE,8(,RATE)  Next rate
         LA    X,8(,X)
SKIP     LA    LINE,4(,LINE)  Next line
         LA    CODE,1(,CODE)
         B     JOIN
JOINED   SR    RATE,STEP      The index of the last rate, from d
         S     RATE,DIAGONAL
         ST    RATE,LASTRATE
*
* FORM d = Q1 (EQ. 7.4): multiply a vector of ones by the outline
* with every offset taken as zero, so that each row sums itself.
*
         L     X,PREVIOUS     Fill the working vector with ones
         LR    I,STEP
         LD    0,=D'1'
ONES     STD   0,0(I,X)       Store a 1 for each state
         BXLE  I,STEP,ONES
         MVC   RESULT,DIAGONAL  The sums go to d
         SR    KEEP,KEEP      Keep none of the offset
         BAS   LINK,WALK      Sum the rows
*
* FORM DELTA = .99 / MAX d (EQ. 7.6), then -DELTA d and DELTA Q.
*
         L     Y,DIAGONAL     Look through d
         LA    STEP,8
         LR    I,STEP         from state 1
         L     LIMIT,LAST
         SDR   2,2            The largest d so far
LARGEST  CD    2,0(I,Y)       Is this d larger?
         BNL   SMALLER
         LD    2,0(I,Y)       Yes: keep it
SMALLER  BXLE  I,STEP,LARGEST  Next state
         LD    4,=D'-.99'     Minus .99
         DDR   4,2            over the largest d is minus delta
         LR    I,STEP
SCALED   LD    0,0(I,Y)       Each d
         MDR   0,4            times minus delta
         STD   0,0(I,Y)
         BXLE  I,STEP,SCALED
         LPDR  4,4            Delta
         STD   4,DELTA
         L     LIMIT,LASTRATE  I runs on into the rates
SCALEQ   LD    0,0(I,Y)       Each rate
         MDR   0,4            times delta
         STD   0,0(I,Y)
         BXLE  I,STEP,SCALEQ
         MVC   RESULT,CURRENT  From now on, add to the probabilities
         L     KEEP,=X'0000FFFF'  and keep the whole offset
         LA    15,4           Not converged yet
*
* ITERATE (EQ. 7.7).
*
REPORT   SVC   2              Report, and ask how many more
         ST    1,BATCH+4      R1 iterations: as a long float
         ST    1,TOGO         and as a count
ITERATE  L     X,PREVIOUS     Copy the iterate to the working area
         L     Y,CURRENT
         L     1,LAST         Bytes to copy
         LA    0,256          One MVC moves 256 at most
         B     COPYMORE
COPY256  MVC   8(256,X),8(Y)  Copy 32 probabilities
         AR    X,0
         AR    Y,0
         SR    1,0
COPYMORE CR    1,0            More than 256 bytes left?
         BH    COPY256
         BCTR  1,0            A length field counts from 0
         EX    1,COPYREST     Copy the rest
         L     X,PREVIOUS
MULTIPLY BAS   LINK,WALK      Add what flows into each state
OUTFLOWS L     Y,CURRENT      Then take away what flows out
         L     RATE,DIAGONAL
         LA    STEP,8
         LR    I,STEP         of each state
         L     LIMIT,LAST
OUTFLOW  LD    0,0(I,X)       The old probability
         MD    0,0(I,RATE)    times minus delta d
         AD    0,0(I,Y)       plus the new probability
         STD   0,0(I,Y)       is the next iterate
         BXLE  I,STEP,OUTFLOW  Next state
         L     1,TOGO         Any iterations left to make?
         BCT   1,ANOTHER
*
* TEST CONVERGENCE. A small step does not mean a small error, so sum
* the steps still to come, if they shrink as they have. With s this
* step, and e the step n iterations ago, that sum is at most
* s (n (e + s) / (e - s) - 1) / 2.
*
         SDR   4,4            The step s: how far the iterate moved
         LR    I,STEP
MEASURE  LD    0,0(I,Y)       The new probability
         SD    0,0(I,X)       less the old
         LPDR  0,0            without its sign
         ADR   4,0            is added to s
         BXLE  I,STEP,MEASURE  Next state
         LD    0,LASTSTEP     The earlier step e
         STD   4,LASTSTEP
         SDR   6,6            No error is left
         CD    4,NOISE        if s is only rounding
         BNH   JUDGE
         LD    6,UNKNOWN      Nothing is known
         LDR   2,0
         SDR   2,4            unless e - s is positive
         BNP   JUDGE
         ADR   0,4            Take e + s
         DDR   0,2            over e - s
         MD    0,BATCH        times n
         SD    0,=D'1'        less 1
         MDR   0,4            times s
         HDR   0,0            halved
         CDR   0,6            Is that better than nothing?
         BNL   JUDGE
         LDR   6,0            Yes: it is the estimate
JUDGE    STD   6,ESTIMATE     The error that remains
         LA    15,4           Not converged
         CD    6,GOAL         unless that is within the goal
         BH    REPORT
         SR    15,15          Converged
         B     REPORT
ANOTHER  ST    1,TOGO         Make the next iteration
         B     ITERATE
COPYREST MVC   8(0,X),8(Y)    EX supplies the length
*
* WALK THE OUTLINE (SECTION 6.2): add X times the matrix to RESULT.
* The first indexing-line of a block is its longest, and BXLE runs
* it. The second is counted in registers, and any more in LEVELS.
*
WALK     ST    LINK,RETURN    Keep the way back
         LM    LINE,CODE,OUTLINE  Start at the first line
         L     RATE,RATES
         L     HALF,=X'0000FFFF'
VALUE    CLI   0(CODE),VALUELN  A value-line, or the end?
         BL    WALKED
         LD    2,0(,RATE)     The rate of the blocks that follow
         LA    RATE,8(,RATE)
         LA    LINE,4(,LINE)  Next line
         LA    CODE,1(,CODE)
NEXT     CLI   0(CODE),BLOCKLN  Another block with this rate?
         BNE   VALUE
BLOCK    L     I,0(,LINE)     A block-line: row and offset
         LR    Y,I
         SRL   I,16           The first row
         NR    Y,KEEP         The offset
         AR    Y,I            Row plus offset is the column,
         NR    Y,HALF         modulo 65536
         SR    Y,I            Column less row
         SLL   I,3            Both in bytes
         SLL   Y,3
         A     Y,RESULT       Now I indexes row and column alike
         LA    LINE,4(,LINE)  Next line
         LA    CODE,1(,CODE)
         CLI   0(CODE),BLOCKLN  Is it an indexing-line?
         BH    INDEXED
SINGLE   LD    0,0(I,X)       No. One state's probability
         MDR   0,2            times the rate
         AD    0,0(I,Y)       is added to another state's
         STD   0,0(I,Y)
         B     NEXT
INDEXED  L     1,0(,LINE)     An indexing-line: count and increment
         LR    STEP,1
         NR    STEP,HALF      The increment
         SLL   STEP,3         in bytes
         SRL   1,16           The count, in which 0 means 256,
         BCTR  1,0            less one
         N     1,=F'255'
         MR    0,STEP         times the increment
         LA    LIMIT,0(1,I)   leads to the last row
         LA    LINE,4(,LINE)  Next line
         LA    CODE,1(,CODE)
         CLI   0(CODE),BLOCKLN  A second indexing-line?
         BH    NESTED
RUN      LD    0,0(I,X)       A state's probability
         MDR   0,2            times the rate
         AD    0,0(I,Y)       is added to another state's
         STD   0,0(I,Y)
         BXLE  I,STEP,RUN     Next row of the run
         B     NEXT
NESTED   ST    1,SPAN         From the first row of a run to its last
         BAS   LINK,INDEX     Read the second indexing-line
         ST    0,RUNS         How many runs make a plane
         LR    STEP2,1        and how far apart they are
         LA    BACK,LEVELS
         USING LEVEL,BACK
DEEPER   CLI   0(CODE),BLOCKLN  Yet another indexing-line?
         BNH   DEEPEST
         BAS   LINK,INDEX     Read it, and set up its counter
         ST    0,LEFT
         STM   0,1,COUNT
         MR    0,0            Count times increment
         ST    1,EXTENT
         LA    BACK,LEVELEND
         B     DEEPER
         DROP  BACK
DEEPEST  ST    BACK,TOP       The end of the counters
         LR    BACK,STEP2     A run leaves I a step past its end
         S     BACK,SPAN
         SR    BACK,STEP
PLANE    ST    I,CORNER       The first row of this plane
         L     0,RUNS
INPLANE  LD    0,0(I,X)       A state's probability
         MDR   0,2            times the rate
         AD    0,0(I,Y)       is added to another state's
         STD   0,0(I,Y)
         BXLE  I,STEP,INPLANE  Next row of the run
         AR    I,BACK         First row of the next run
         AR    LIMIT,STEP2    and its last
         BCT   0,INPLANE      Next run of the plane
         L     I,CORNER       Turn the counters like an odometer
         LA    1,LEVELS
         USING LEVEL,1
TURN     C     1,TOP          Have they all run out?
         BE    NEXT           Yes: the block is done
         A     I,STRIDE       Move on by this line's increment
         L     0,LEFT
         BCT   0,TURNED       Has this counter run out?
         S     I,EXTENT       Yes: wind it back
         MVC   LEFT,COUNT
         LA    1,LEVELEND     and carry to the next
         B     TURN
TURNED   ST    0,LEFT         One turn fewer is left
         DROP  1
         LR    LIMIT,I        The last row of the first run
         A     LIMIT,SPAN
         B     PLANE
WALKED   L     LINK,RETURN    The walk is over
         BR    LINK
*
* Read an indexing-line: its count to R0, its increment in bytes to R1.
*
INDEX    L     0,0(,LINE)     An indexing-line
         LR    1,0
         NR    1,HALF         The increment
         SLL   1,3            in bytes
         SRL   0,16           The count
         N     0,=F'255'
         BNZ   *+8
         LA    0,256          in which 0 means 256
         LA    LINE,4(,LINE)  Next line
         LA    CODE,1(,CODE)
         BR    LINK
*
         DS    0D
NOISE    DC    X'3480000000000000'  2**-49: a step this small is rounding
UNKNOWN  DC    D'2'           No two distributions differ by more
BATCH    DC    X'4E00000000000000'  Its low word makes it a whole number
GOAL     DS    D
DELTA    DS    D
LASTSTEP DC    D'0'
ESTIMATE DS    D
STATUS   DS    13D            PSW and registers, while the task waits
OUTLINE  DS    2A             The first line and the first type code
CURRENT  DS    A
PREVIOUS DS    A
DIAGONAL DS    A
RESULT   DS    A
RATES    DS    A
RETURN   DS    A
LAST     DS    F
LASTRATE DS    F
TOGO     DS    F
SPAN     DS    F
RUNS     DS    F
CORNER   DS    F
TOP      DS    A
LEVELS   DS    56F            65,535 states leave room for 14 counters
         LTORG
*
LEVEL    DSECT                The counter of one indexing-line
LEFT     DS    F
COUNT    DS    F
STRIDE   DS    F
EXTENT   DS    F
LEVELEND EQU   *
         END   SOLVER
