<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Project xmlns="http://schemas.microsoft.com/project">
  <SaveVersion>14</SaveVersion>
  <Title>Office refit</Title>
  <ScheduleFromStart>1</ScheduleFromStart>
  <StartDate>2027-03-01T08:00:00</StartDate>
  <FinishDate>2027-04-27T17:00:00</FinishDate>
  <CalendarUID>1</CalendarUID>
  <MinutesPerDay>480</MinutesPerDay>
  <MinutesPerWeek>2400</MinutesPerWeek>
  <DurationFormat>7</DurationFormat>
  <Calendars>
    <Calendar>
      <UID>1</UID><Name>Standard</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID>
      <WeekDays>
        <WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
        <WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
        <WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
        <WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
        <WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
        <WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
        <WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
      </WeekDays>
      <Exceptions>
        <Exception><TimePeriod><FromDate>2027-03-26T00:00:00</FromDate><ToDate>2027-03-26T23:59:00</ToDate></TimePeriod><Occurrences>1</Occurrences><Name>Good Friday</Name><Type>1</Type><DayWorking>0</DayWorking></Exception>
        <Exception><TimePeriod><FromDate>2027-03-29T00:00:00</FromDate><ToDate>2027-03-29T23:59:00</ToDate></TimePeriod><Occurrences>1</Occurrences><Name>Easter Monday</Name><Type>1</Type><DayWorking>0</DayWorking></Exception>
        <Exception><TimePeriod><FromDate>2027-05-03T00:00:00</FromDate><ToDate>2027-05-03T23:59:00</ToDate></TimePeriod><Occurrences>1</Occurrences><Name>May holiday</Name><Type>1</Type><DayWorking>0</DayWorking></Exception>
      </Exceptions>
    </Calendar>
    <Calendar>
      <UID>2</UID><Name>Project manager</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
    <Calendar>
      <UID>3</UID><Name>Designer</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
    <Calendar>
      <UID>4</UID><Name>Labourers</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
    <Calendar>
      <UID>5</UID><Name>Carpenters</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
    <Calendar>
      <UID>6</UID><Name>Electricians</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
    <Calendar>
      <UID>7</UID><Name>Plumber</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
      <Exceptions><Exception><TimePeriod><FromDate>2027-03-30T00:00:00</FromDate><ToDate>2027-04-02T23:59:00</ToDate></TimePeriod><Occurrences>4</Occurrences><Name>Leave</Name><Type>1</Type><DayWorking>0</DayWorking></Exception></Exceptions>
    </Calendar>
    <Calendar>
      <UID>8</UID><Name>Decorators</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
    <Calendar>
      <UID>9</UID><Name>IT engineer</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID>
    </Calendar>
  </Calendars>
  <Tasks>
    <Task>
      <UID>1</UID><ID>1</ID><Name>Design and approvals</Name><Manual>0</Manual><OutlineLevel>1</OutlineLevel>
      <Start>2027-03-01T08:00:00</Start><Finish>2027-03-15T17:00:00</Finish><Duration>PT88H0M0S</Duration><DurationFormat>7</DurationFormat><Summary>1</Summary>
    </Task>
    <Task>
      <UID>2</UID><ID>2</ID><Name>Survey the two floors</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-01T08:00:00</Start><Finish>2027-03-02T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
    </Task>
    <Task>
      <UID>3</UID><ID>3</ID><Name>Draw the layout</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-03T08:00:00</Start><Finish>2027-03-09T17:00:00</Finish><Duration>PT40H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT40H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>2</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>4</UID><ID>4</ID><Name>Design power, data and plumbing</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-03T08:00:00</Start><Finish>2027-03-08T17:00:00</Finish><Duration>PT32H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT32H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>2</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>5</UID><ID>5</ID><Name>Obtain the landlord's consent</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-10T08:00:00</Start><Finish>2027-03-15T17:00:00</Finish><Duration>PT32H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT32H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>3</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>6</UID><ID>6</ID><Name>Order furniture and glazing</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-10T08:00:00</Start><Finish>2027-03-11T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>3</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>7</UID><ID>7</ID><Name>Approved to start</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-15T17:00:00</Start><Finish>2027-03-15T17:00:00</Finish><Duration>PT0H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>1</Milestone><Summary>0</Summary><RemainingDuration>PT0H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>5</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>4</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>8</UID><ID>8</ID><Name>Ground floor</Name><Manual>0</Manual><OutlineLevel>1</OutlineLevel>
      <Start>2027-03-16T08:00:00</Start><Finish>2027-04-14T17:00:00</Finish><Duration>PT160H0M0S</Duration><DurationFormat>7</DurationFormat><Summary>1</Summary>
    </Task>
    <Task>
      <UID>9</UID><ID>9</ID><Name>Strip out the ground floor</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-16T08:00:00</Start><Finish>2027-03-18T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>7</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>10</UID><ID>10</ID><Name>Build the meeting rooms</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-19T08:00:00</Start><Finish>2027-03-30T17:00:00</Finish><Duration>PT48H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT48H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>9</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>11</UID><ID>11</ID><Name>Wire the ground floor</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-24T08:00:00</Start><Finish>2027-04-01T17:00:00</Finish><Duration>PT40H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT40H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>10</PredecessorUID><Type>3</Type><LinkLag>14400</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>12</UID><ID>12</ID><Name>Plumb the kitchen</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-19T08:00:00</Start><Finish>2027-03-23T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>9</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>13</UID><ID>13</ID><Name>Fit the kitchen</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-24T08:00:00</Start><Finish>2027-03-31T17:00:00</Finish><Duration>PT32H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT32H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>12</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>14</UID><ID>14</ID><Name>Decorate the ground floor</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-02T08:00:00</Start><Finish>2027-04-08T17:00:00</Finish><Duration>PT40H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT40H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>10</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>11</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>13</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>15</UID><ID>15</ID><Name>Glaze the meeting rooms</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-13T08:00:00</Start><Finish>2027-04-14T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>14</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>6</PredecessorUID><Type>1</Type><LinkLag>96000</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>16</UID><ID>16</ID><Name>Build the reception desk</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-19T08:00:00</Start><Finish>2027-03-23T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>9</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>17</UID><ID>17</ID><Name>Lay the ground-floor carpet</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-09T08:00:00</Start><Finish>2027-04-12T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>14</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>16</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>18</UID><ID>18</ID><Name>First floor</Name><Manual>0</Manual><OutlineLevel>1</OutlineLevel>
      <Start>2027-03-16T08:00:00</Start><Finish>2027-04-20T17:00:00</Finish><Duration>PT192H0M0S</Duration><DurationFormat>7</DurationFormat><Summary>1</Summary>
    </Task>
    <Task>
      <UID>19</UID><ID>19</ID><Name>Strip out the first floor</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-16T08:00:00</Start><Finish>2027-03-19T17:00:00</Finish><Duration>PT32H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT32H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>7</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>20</UID><ID>20</ID><Name>Build the server room</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-22T08:00:00</Start><Finish>2027-03-23T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>19</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>21</UID><ID>21</ID><Name>Wire the first floor</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-22T08:00:00</Start><Finish>2027-04-01T17:00:00</Finish><Duration>PT56H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT56H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>19</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>22</UID><ID>22</ID><Name>Refit the washrooms</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-22T08:00:00</Start><Finish>2027-04-02T17:00:00</Finish><Duration>PT64H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT64H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>19</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>23</UID><ID>23</ID><Name>Replace the ceiling and lights</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-02T08:00:00</Start><Finish>2027-04-07T17:00:00</Finish><Duration>PT32H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT32H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>21</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>24</UID><ID>24</ID><Name>Decorate the first floor</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-08T08:00:00</Start><Finish>2027-04-15T17:00:00</Finish><Duration>PT48H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT48H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>23</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>20</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>25</UID><ID>25</ID><Name>Tile and paint the washrooms</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-05T08:00:00</Start><Finish>2027-04-08T17:00:00</Finish><Duration>PT32H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT32H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>22</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>26</UID><ID>26</ID><Name>Lay the first-floor carpet</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-16T08:00:00</Start><Finish>2027-04-20T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>24</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>27</UID><ID>27</ID><Name>Network</Name><Manual>0</Manual><OutlineLevel>1</OutlineLevel>
      <Start>2027-03-24T08:00:00</Start><Finish>2027-04-08T12:00:00</Finish><Duration>PT76H0M0S</Duration><DurationFormat>7</DurationFormat><Summary>1</Summary>
    </Task>
    <Task>
      <UID>28</UID><ID>28</ID><Name>Bring power and cooling to the server room</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-24T08:00:00</Start><Finish>2027-03-30T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>20</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>29</UID><ID>29</ID><Name>Pull the data cables</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-31T08:00:00</Start><Finish>2027-04-06T17:00:00</Finish><Duration>PT40H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT40H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>10</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>20</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>30</UID><ID>30</ID><Name>Install the racks and switches</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-03-31T08:00:00</Start><Finish>2027-04-02T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>28</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>31</UID><ID>31</ID><Name>Test the network</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-07T08:00:00</Start><Finish>2027-04-08T12:00:00</Finish><Duration>PT12H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT12H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>29</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>30</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>32</UID><ID>32</ID><Name>Moving in</Name><Manual>0</Manual><OutlineLevel>1</OutlineLevel>
      <Start>2027-04-08T08:00:00</Start><Finish>2027-04-27T17:00:00</Finish><Duration>PT112H0M0S</Duration><DurationFormat>7</DurationFormat><Summary>1</Summary>
    </Task>
    <Task>
      <UID>33</UID><ID>33</ID><Name>Test and certify the wiring</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-08T08:00:00</Start><Finish>2027-04-09T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>11</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>23</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>28</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>34</UID><ID>34</ID><Name>Assemble the furniture</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-21T08:00:00</Start><Finish>2027-04-23T17:00:00</Finish><Duration>PT24H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT24H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>17</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>26</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>6</PredecessorUID><Type>1</Type><LinkLag>120000</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>35</UID><ID>35</ID><Name>Set up desks and screens</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-22T08:00:00</Start><Finish>2027-04-23T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>34</PredecessorUID><Type>3</Type><LinkLag>4800</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>31</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>36</UID><ID>36</ID><Name>Walk round and fix defects</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-26T08:00:00</Start><Finish>2027-04-27T17:00:00</Finish><Duration>PT16H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>0</Milestone><Summary>0</Summary><RemainingDuration>PT16H0M0S</RemainingDuration><ConstraintType>0</ConstraintType>
      <PredecessorLink><PredecessorUID>34</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>15</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>25</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>33</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>37</UID><ID>37</ID><Name>Staff move in</Name><Manual>0</Manual><OutlineLevel>2</OutlineLevel>
      <Start>2027-04-27T17:00:00</Start><Finish>2027-04-27T17:00:00</Finish><Duration>PT0H0M0S</Duration><DurationFormat>7</DurationFormat>
      <Milestone>1</Milestone><Summary>0</Summary><RemainingDuration>PT0H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><Deadline>2027-05-28T17:00:00</Deadline>
      <PredecessorLink><PredecessorUID>36</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
      <PredecessorLink><PredecessorUID>35</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
  </Tasks>
  <Resources>
    <Resource><UID>1</UID><ID>1</ID><Name>Project manager</Name><Type>1</Type><MaxUnits>1</MaxUnits><StandardRate>70</StandardRate><CalendarUID>2</CalendarUID></Resource>
    <Resource><UID>2</UID><ID>2</ID><Name>Designer</Name><Type>1</Type><MaxUnits>1</MaxUnits><StandardRate>65</StandardRate><CalendarUID>3</CalendarUID></Resource>
    <Resource><UID>3</UID><ID>3</ID><Name>Labourers</Name><Type>1</Type><MaxUnits>3</MaxUnits><StandardRate>32</StandardRate><CalendarUID>4</CalendarUID></Resource>
    <Resource><UID>4</UID><ID>4</ID><Name>Carpenters</Name><Type>1</Type><MaxUnits>2</MaxUnits><StandardRate>48</StandardRate><CalendarUID>5</CalendarUID></Resource>
    <Resource><UID>5</UID><ID>5</ID><Name>Electricians</Name><Type>1</Type><MaxUnits>2</MaxUnits><StandardRate>55</StandardRate><CalendarUID>6</CalendarUID></Resource>
    <Resource><UID>6</UID><ID>6</ID><Name>Plumber</Name><Type>1</Type><MaxUnits>1</MaxUnits><StandardRate>54</StandardRate><CalendarUID>7</CalendarUID></Resource>
    <Resource><UID>7</UID><ID>7</ID><Name>Decorators</Name><Type>1</Type><MaxUnits>2</MaxUnits><StandardRate>40</StandardRate><CalendarUID>8</CalendarUID></Resource>
    <Resource><UID>8</UID><ID>8</ID><Name>IT engineer</Name><Type>1</Type><MaxUnits>1</MaxUnits><StandardRate>60</StandardRate><CalendarUID>9</CalendarUID></Resource>
  </Resources>
  <Assignments>
    <Assignment><UID>1</UID><TaskUID>2</TaskUID><ResourceUID>2</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>2</UID><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><Units>0.5</Units><Work>PT8H0M0S</Work></Assignment>
    <Assignment><UID>3</UID><TaskUID>3</TaskUID><ResourceUID>2</ResourceUID><Units>1</Units><Work>PT40H0M0S</Work></Assignment>
    <Assignment><UID>4</UID><TaskUID>4</TaskUID><ResourceUID>2</ResourceUID><Units>1</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>5</UID><TaskUID>4</TaskUID><ResourceUID>8</ResourceUID><Units>0.5</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>6</UID><TaskUID>5</TaskUID><ResourceUID>1</ResourceUID><Units>0.5</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>7</UID><TaskUID>6</TaskUID><ResourceUID>1</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>8</UID><TaskUID>6</TaskUID><ResourceUID>2</ResourceUID><Units>0.5</Units><Work>PT8H0M0S</Work></Assignment>
    <Assignment><UID>9</UID><TaskUID>9</TaskUID><ResourceUID>3</ResourceUID><Units>3</Units><Work>PT72H0M0S</Work></Assignment>
    <Assignment><UID>10</UID><TaskUID>10</TaskUID><ResourceUID>4</ResourceUID><Units>2</Units><Work>PT96H0M0S</Work></Assignment>
    <Assignment><UID>11</UID><TaskUID>10</TaskUID><ResourceUID>3</ResourceUID><Units>1</Units><Work>PT48H0M0S</Work></Assignment>
    <Assignment><UID>12</UID><TaskUID>11</TaskUID><ResourceUID>5</ResourceUID><Units>2</Units><Work>PT80H0M0S</Work></Assignment>
    <Assignment><UID>13</UID><TaskUID>12</TaskUID><ResourceUID>6</ResourceUID><Units>1</Units><Work>PT24H0M0S</Work></Assignment>
    <Assignment><UID>14</UID><TaskUID>13</TaskUID><ResourceUID>4</ResourceUID><Units>1</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>15</UID><TaskUID>13</TaskUID><ResourceUID>6</ResourceUID><Units>0.5</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>16</UID><TaskUID>14</TaskUID><ResourceUID>7</ResourceUID><Units>2</Units><Work>PT80H0M0S</Work></Assignment>
    <Assignment><UID>17</UID><TaskUID>15</TaskUID><ResourceUID>4</ResourceUID><Units>2</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>18</UID><TaskUID>16</TaskUID><ResourceUID>4</ResourceUID><Units>1</Units><Work>PT24H0M0S</Work></Assignment>
    <Assignment><UID>19</UID><TaskUID>17</TaskUID><ResourceUID>3</ResourceUID><Units>2</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>20</UID><TaskUID>19</TaskUID><ResourceUID>3</ResourceUID><Units>2</Units><Work>PT64H0M0S</Work></Assignment>
    <Assignment><UID>21</UID><TaskUID>20</TaskUID><ResourceUID>4</ResourceUID><Units>2</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>22</UID><TaskUID>21</TaskUID><ResourceUID>5</ResourceUID><Units>1</Units><Work>PT56H0M0S</Work></Assignment>
    <Assignment><UID>23</UID><TaskUID>22</TaskUID><ResourceUID>6</ResourceUID><Units>1</Units><Work>PT64H0M0S</Work></Assignment>
    <Assignment><UID>24</UID><TaskUID>22</TaskUID><ResourceUID>3</ResourceUID><Units>1</Units><Work>PT64H0M0S</Work></Assignment>
    <Assignment><UID>25</UID><TaskUID>23</TaskUID><ResourceUID>4</ResourceUID><Units>1</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>26</UID><TaskUID>23</TaskUID><ResourceUID>5</ResourceUID><Units>1</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>27</UID><TaskUID>24</TaskUID><ResourceUID>7</ResourceUID><Units>2</Units><Work>PT96H0M0S</Work></Assignment>
    <Assignment><UID>28</UID><TaskUID>25</TaskUID><ResourceUID>7</ResourceUID><Units>1</Units><Work>PT32H0M0S</Work></Assignment>
    <Assignment><UID>29</UID><TaskUID>26</TaskUID><ResourceUID>3</ResourceUID><Units>2</Units><Work>PT48H0M0S</Work></Assignment>
    <Assignment><UID>30</UID><TaskUID>28</TaskUID><ResourceUID>5</ResourceUID><Units>2</Units><Work>PT48H0M0S</Work></Assignment>
    <Assignment><UID>31</UID><TaskUID>29</TaskUID><ResourceUID>8</ResourceUID><Units>1</Units><Work>PT40H0M0S</Work></Assignment>
    <Assignment><UID>32</UID><TaskUID>29</TaskUID><ResourceUID>5</ResourceUID><Units>1</Units><Work>PT40H0M0S</Work></Assignment>
    <Assignment><UID>33</UID><TaskUID>30</TaskUID><ResourceUID>8</ResourceUID><Units>1</Units><Work>PT24H0M0S</Work></Assignment>
    <Assignment><UID>34</UID><TaskUID>31</TaskUID><ResourceUID>8</ResourceUID><Units>1</Units><Work>PT12H0M0S</Work></Assignment>
    <Assignment><UID>35</UID><TaskUID>33</TaskUID><ResourceUID>5</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>36</UID><TaskUID>34</TaskUID><ResourceUID>3</ResourceUID><Units>3</Units><Work>PT72H0M0S</Work></Assignment>
    <Assignment><UID>37</UID><TaskUID>34</TaskUID><ResourceUID>4</ResourceUID><Units>1</Units><Work>PT24H0M0S</Work></Assignment>
    <Assignment><UID>38</UID><TaskUID>35</TaskUID><ResourceUID>8</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>39</UID><TaskUID>35</TaskUID><ResourceUID>3</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>40</UID><TaskUID>36</TaskUID><ResourceUID>1</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>41</UID><TaskUID>36</TaskUID><ResourceUID>7</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
    <Assignment><UID>42</UID><TaskUID>36</TaskUID><ResourceUID>4</ResourceUID><Units>1</Units><Work>PT16H0M0S</Work></Assignment>
  </Assignments>
</Project>
