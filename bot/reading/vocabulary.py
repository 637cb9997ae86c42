"""What words say about the figures near them, or about the whole message.

Each tag lists its phrases, parted by commas; a phrase may stand under several tags, and the longest match wins.
Tags that `roles.ROLES` knows name a quantity. The others are options, hints at the question, or grammar.
"""

_ROLES = {
    "amount": "p =, amount, amt, loan, loan amount, loan amt, principal, principle, price, priced, costs, costing, cost,"
    " worth, value, borrow, borrowing, borrowed, need, took, taken, take, taking, sanctioned, approved, pre approved,"
    " liya, liye, lena, लिया, financed, preapproved, eligible for, mortgage, financing, finance, on road, karz, karza, karj, karja, udhar, rakam, chahiye, lon, lone,"
    " लोन, कर्ज़, कर्जा, ऋण, रकम, राशि, उधार, चाहिए, कीमत, मूलधन",
    "balance": "balance, bal, outstanding, pending, remaining, left, owe, owed, owing, due, dues, debt, bill, baki,"
    " baaki, bacha, bache, bakaya, बाकी, बकाया, बचा, बचे, शेष",
    "rate": "r =, rate, rates, charge, charges, charging, charged, locked, roi, interest, int, interest rate, rate of interest, apr, aprc, fixed, byaj, byaaj, biyaj,"
    " byaz, vyaj, sood, dar, ब्याज, व्याज, दर, सूद",
    "old_rate": "current rate, existing rate, old rate, present rate, my rate, currently, current, existing, paying,"
    " from, was",
    "monthly_rate": "monthly rate, monthly interest, monthly interest rate, monthly roi, मासिक ब्याज",
    "new_rate": "to, new, new rate, revised, revised rate, becomes, became, ho gaya, ho gayi, हो गया, हो गई",
    "offered": "offer, offers, offering, offered, giving, gives, another bank, other bank, new bank, new lender,"
    " another lender, can get, de raha, दे रहा",
    "tenure": "n =, t =, tenure, stretch, extend, stretch it to, extend it to, tenor, term, period, duration, amortization, amortisation, avadhi, अवधि",
    "count": "no of emis, no of emi, number of emis, no of instalments, no of installments, number of instalments,"
    " number of installments, no of payments, number of payments, total emis",
    "funded": "funds, fund, funding, finance, finances, financing, financed, loan, ltv, covers, gives, borrow, sanction",
    "new_tenure": "new tenure, new term",
    "left": "left, remaining, pending, balance, to go, baki, baaki, bache, bacha, बाकी, बचे, शेष",
    "emi": "emi, emis, pmt, monthly pmt, monthly emi, instalment, installment, instalments, installments, payment, payments, repayment,"
    " repayments, monthly payment, monthly payments, monthly instalment, monthly installment, monthly repayment,"
    " monthly repayments, kist, kisht, qist, किस्त, किश्त, ईएमआई",
    "pays": "pay, paying, pays, afford, budget, spare, manage, de sakta, de sakti, de sakte, bhar sakta, bhar sakti,"
    " debit, debits, debited, spend, kat raha, katta, katti, dunga, bharu, दे सकता, दे सकती, भर सकता",
    "down": "down, down payment, downpayment, dp, deposit, margin, margin money, upfront, up front, own contribution,"
    " from pocket, from my pocket, out of pocket, from savings, from my savings, own funds, own money, apni jeb,"
    " put down, putting down, trade in, डाउन पेमेंट, डाउन",
    "token": "advance, token, booking amount, saved",
    "fee": "fee, fees, processing, processing fee, processing fees, processing charge, processing charges, pf, charge,"
    " costs, cost, charges, closing cost, closing costs, origination, origination fee, upfront fee, upfront fees, flat fee, flat processing fee,"
    " arrangement fee, product fee, file charge, file charges, switching cost, transfer fee, conversion fee, documentation,"
    " फीस, शुल्क, चार्ज",
    "gst": "gst, vat, plus tax, plus taxes, applicable taxes, + tax, + taxes, जीएसटी",
    "insurance": "insurance, ins, premium, home insurance, homeowners, homeowners insurance, bima, beema, बीमा",
    "discount": "discount, rebate, cashback, cash back, cash discount, off, chhoot, छूट",
    "balloon": "balloon, balloon payment, residual, residual value, final payment, gfv, gmfv",
    "income": "income, salary, earn, earning, earns, earnings, take home, bring home, takehome, net pay, in hand, inhand, make, making, wage, wages,"
    " monthly income, kamata, kamati, kamai, tankha, tankhwah, pagar, aamdani, सैलरी, वेतन, आय, कमाई, तनख्वाह, आमदनी",
    "yearly_income": "ctc, package, annual income, annual salary, yearly income, yearly salary",
    "running": "existing emi, existing emis, running emi, running emis, other emi, other emis, current emis,"
    " ongoing emi, ongoing emis, obligations, other loans, debts, debt payments, already pay, already paying",
    "share": "share, foir, dti, of income, of my income, of salary, of my salary",
    "extra": "prepay, pre pay, prepaying, prepaid, prepayment, prepayments, pre payment, part payment, part pay,"
    " partpayment, part prepayment, partial payment, lump sum, lumpsum, extra, additional, overpay, overpaying,"
    " overpayment, overpayments, bonus, tax refund, windfall, inheritance, inheriting, on top, over and above, one time, one off, jama, प्रीपे, प्रीपेमेंट, अतिरिक्त, जमा, एक्स्ट्रा",
    "stepup": "stepup, step up, stepping up",
    "finish": "finish, finish in, finish it in, close in, close it in, close the loan in, close my loan in, clear in,"
    " clear it in, clear the loan in, pay off in, pay it off in, paid off in, payoff in, debt free in, done in, gone in,"
    " target, khatam, खत्म",
    "penalty": "penalty, penalties, prepayment penalty, prepayment charge, prepayment charges, prepayment fee,"
    " foreclosure charge, foreclosure charges, foreclosure fee, foreclosure penalty, preclosure charge,"
    " preclosure charges, closure charge, closure charges, early repayment charge, erc, exit fee, jurmana, जुर्माना",
    "paid": "paid, completed, done, already paid, ago, so far, into, bhar chuka, bhar di, bhar diye, de chuka,"
    " ho gaye, pehle, भर चुका, पहले, हो गए",
    "tax": "tax, taxes, property tax, property taxes, council tax",
    "hoa": "hoa, hoa fee, hoa fees, hoa dues, condo fee, condo fees",
    "pmi": "pmi, mortgage insurance, mip",
    "moratorium": "moratorium, holiday, emi holiday, payment holiday, grace, grace period, deferment, deferral,"
    " no payments, no payment, no emi, no emis, no repayments, nothing to pay, deferred, defer, pause, skip, course, study period, मोरेटोरियम",
    "start": "start, starts, starting, begin, begins, possession, handover",
    "minimum": "min, minimum, minimum due, min due, minimum payment, minimum payments, min payment, minimums",
    "floor": "floor, at least",
    "cash_price": "cash, upfront price, one time price, full payment price, cash price, outright, nakad, नकद",
    "returns": "return, returns, fd, fixed deposit, savings, invest, invested, investment, earn, earns, earning,"
    " yield, yields, mutual fund, mutual funds",
    "late": "late, delay, delayed",
    "early": "early",
    "repay": "repay, back, pay back, payback, repaying, return, wapas, lautana, lautane, chukana, chukane, वापस, लौटाना, लौटाने",
    "total": "total, total interest, total payable, total repayable, total amount payable, total amount repayable,"
    " total repayment, total cost",
    "first_due": "from, start, starts, starting, started, since, beginning, first emi, first due, first payment,"
    " first instalment, first installment, disbursed, funded, lent, originated, taken, took, se, से",
    "when": "after, from, at the end of, end of, baad, bad, later, बाद",
    "within": "in, on, by, during",
    "lasting": "for, next, over",
    "more": "more, longer, higher, up, increase, increased, increases, raise, raised, rises, rise, rose, hike, hiked,"
    " bump, bumping, increasing, raising, badha du, badhau, hikes, jumps, jumped, add, zyada, jyada, badh, badha, badhe, ज़्यादा, बढ़, बढ़ा",
    "less": "less, shorter, lower, fewer, cut, cuts, reduce, reduced, reduces, drop, drops, dropped, fall, falls,"
    " fell, decrease, decreased, goes down, went down, comes down, came down, kam, ghat, कम, घट",
    "by": "by",
    "at": "at, @",
    "former": "instead of, rather than, not",
    "initial": "first, initial",
    "page": "page",
    "ignored": "age, aged, old, cibil, score, credit score, fico, limit, avl limit, available limit, credit limit,"
    " min amt due, min amount due, minimum amount due, total amt due, avl bal, avl, lmt, avl lmt, bhk, rk, bed, bedroom, sq, sqft, cc, km, kms, miles, gram, grams, gm, minutes, minute, mins,"
    " hours, hour, hrs, seconds, clicks, steps, valid, validity, good for, locked for, expires, till, until, call, dial, sms, whatsapp,"
    " contact, helpline, model, umar, उम्र, code, no, number, ref, reference, id, pin, salary slip, salary slips, payslip, payslips, statement, statements, bank statement, kids, children, banks, lenders, quotes, options",
}

_OPTIONS = {
    "flat": "flat, फ्लैट",
    "flat_rate": "flat rate, flat interest, flat interest rate, flat roi, add on, flat basis",
    "reducing": "reducing, reducing balance, reducing rate, diminishing, declining, monthly reducing, monthly rest,"
    " monthly rests, daily reducing, compounded monthly, monthly compounding",
    "whole": "round, rounded, round off, rounding, whole rupees",
    "financed": "financed, added, added into the loan, included in the loan, added to the loan, added to loan, rolled in, rolled into, rolling, roll, rolls, rolled, add it to the loan, capitalised, capitalized",
    "advance": "advance, in advance, advance emi, annuity due",
    "canada": "canada, canadian, compounded half yearly, compounded semi annually, semi annual compounding",
    "apr": "apr, aprc, representative apr, apr representative, rep apr",
    "equal_principal": "equal principal, equal principle, equalprincipal, fixed principal, constant principal, linear",
    "compound": "compound, compounded, compounding, compound interest",
    "simple": "simple, simple interest",
    "serviced": "interest only, serviced, paying interest, pre emi, preemi, pre emis",
    "daily": "daily interest, daily simple interest, per diem",
    "nocost": "no cost, nocost, no cost emi, zero cost, zero cost emi, नो कॉस्ट",
    "card": "card, credit card, cards, कार्ड",
    "keep_emi": "keep emi, keep the emi, same emi, reduce tenure, reduce the tenure, cut the tenure, shorter tenure",
    "keep_tenure": "keep tenure, keep the tenure, same tenure, reduce emi, reduce the emi, lower emi, lower the emi,"
    " cut the emi",
    "by_row": "by month, month wise, monthwise, month by month, months",
    "by_year": "by year, year wise, yearwise, year by year, years, calendar, calendar year, calendar years",
    "by_fy": "fy, financial, financial year, financial years, fiscal",
    "xlsx": "xlsx, xls, excel, spreadsheet, workbook",
    "pdf": "pdf",
    "csv": "csv",
}

_HINTS = {
    "ask_schedule": "schedule, amortization schedule, amortisation schedule, amortization table, amortisation table,"
    " table, breakup, break up, breakdown",
    "ask_explain": "explain, formula, step by step",
    "ask_whatif": "whatif, sensitivity, scenarios",
    "ask_export": "export, download",
    "ask_afford": "afford, affordable, eligible, eligibility, qualify, how much loan, how much can i borrow,"
    " how much can i get, how much house, how much home, how big a loan, max loan, maximum loan, kitna loan,"
    " loan kitna, कितना लोन, लोन कितना",
    "ask_rate": "what rate, which rate, what interest rate, what is the rate, whats the rate, hidden rate, kitna percent, kitna byaj, कितना ब्याज",
    "ask_tenure": "how long, how soon, how many months, how many years, how many emis, kitne saal, kitne mahine,"
    " kab tak, कितने साल, कितने महीने, कब तक",
    "ask_apr": "true rate, real rate, actual rate, effective rate, effective interest, real cost, true cost, irr",
    "ask_compare": "compare, kaunsa, konsa, kaun sa, sasta, behtar, कौन सा, सस्ता, बेहतर, comparison, between, better, cheaper, cheapest, which is better, which is cheaper, which one",
    "ask_prepay": "prepay, pre pay, prepaying, prepayment, pre payment, part payment, part pay, overpay, प्रीपे",
    "ask_refinance": "refinance, refinancing, refi, remortgage, balance transfer, bt, switch, switching, shift,"
    " shifting, transfer, takeover, take over, another bank, other bank, new bank, another lender, new lender,"
    " dusra bank, dusre bank, दूसरा बैंक, दूसरे बैंक, ट्रांसफर",
    "ask_float": "reset, resets, revised, repo, rate change, changes, changed, goes to, arm, adjusts",
    "ask_balance": "foreclose, foreclosure, preclose, preclosure, pre close, close, settle, settlement,"
    " payoff, pay off, band, बंद",
    "ask_preemi": "pre emi, preemi, pre emis, under construction, tranche, tranches, stages, builder, construction linked, disbursement, disbursements",
    "ask_cash": "cash, outright, pay in full, full payment",
    "ask_mortgage": "piti",
    "home": "home, house, housing, apartment, property, condo, ghar, makan, घर, होम, मकान",
    "car": "car, auto, vehicle, truck, bike, scooter, gaadi, gadi, कार, गाड़ी",
    "personal": "personal, पर्सनल",
    "education": "education, student, study, college",
    "off_topic": "sip, fd, rd, ppf, epf, nps, fixed deposit, recurring deposit, mutual fund, mutual funds, invest,"
    " investment, investing, maturity, income tax, stocks, shares, bitcoin, convert, exchange rate, weather, rent,"
    " inflation, savings account, grow",
    "follow_up": "same, same but, what about, how about, what if, instead, instead of, make it, make that, meant, i mean, typo, oops, redo, again, sorry, actually, try, change, and if, agar, अगर",
}

_GRAMMAR = {
    "versus": "vs, versus, compared to, compared with, बनाम",
    "then": "then, thereafter, after that, afterwards, reverts, phir, फिर",
    "or": "or, ya, या",
    "no": "no, not, without, nil, waived, free, bina, excluding, बिना",
    "including": "incl, including, inclusive, inclusive of, includes, included",
    "now": "now, today, right now, right away, immediately, at once, from now, at booking, on booking, abhi, aaj, अभी, आज",
    "next_month": "next month, agle mahine, अगले महीने",
    "next_year": "next year, agle saal, अगले साल",
    "per_lakh": "per lakh, each lakh, every lakh, per lac, / lakh, / lac, per l, har lakh, prati lakh, प्रति लाख",
    "per:1": "pa, per annum, per year, per yr, a year, / year, / yr, / y, every year, each year, once a year, yearly,"
    " annual, annually, har saal, saal me, saal mein, saal ka, साल में, salana, saalana, सालाना, हर साल, वार्षिक, प्रति वर्ष",
    "per:2": "half yearly, twice a year, semi annually, semiannually, semiannual, every six months, every 6 months",
    "per:4": "quarterly, paid quarterly, per quarter, a quarter, every quarter, each quarter, every 3 months",
    "per:12": "paid monthly, pm, pcm, per month, per mo, per mth, a month, / month, / mo, / m, / mth, every month, each month, monthly,"
    " month, har mahine, har mahina, mahina, mahine, masik, हर महीने, महीना, महीने, मासिक, प्रति माह, प्रतिमाह",
    "per:26": "fortnightly, paid fortnightly, paid biweekly, biweekly, bi weekly, a fortnight, per fortnight, every fortnight, every two weeks,"
    " every 2 weeks, every other week",
    "per:52": "weekly, paid weekly, pw, per week, a week, / week, / wk, every week, each week, har hafte, हर हफ्ते",
    "per:365": "daily, per day, a day, / day, every day, each day, roz, rozana, रोज़, रोज़ाना",
    "bound": "=, :",
    "glue": "is, of, be, are, as, the, my, a, an, about, around, approx, approximately, roughly, only, just, upto,"
    " up to, as low as, -, ~, (, ), *, _, ka, ki, ke, ko, hai, he, h, lagbhag, का, की, के, को, है, लगभग",
    "turn": "rest, baki, baaki, remaining, बाकी, against, for, on, if, at, @, with, in, and, but, &, +, plus, then, so, over, pe, par, me, mein, ke liye, aur,"
    " पर, पे, में, के लिए, और",
    "filler": "i, im, id, ive, me, we, you, it, its, this, that, what, whats, how, much, will, would, should, can, do,"
    " does, have, has, am, want, get, please, pls, plz, kindly, calculate, calc, tell, show, give, thanks, hi, hello,"
    " per, floating, variable, each, every, all, total, bhai, kitna, kitni, kya, hoga, hogi, batao, us, our, they,"
    " says, said, saying, quoted, quotes, charging, charges, which, better, best, cheaper, rate, vs, go, goes, went,"
    " thinking, planning, considering, got, had, were, been, being, could, might, may, ill, lets, let, know, see, like,"
    " help, check, work, works, out, work out, come, comes, some, when, where, who, why, your, his, her, their, them, she, too,"
    " very, good, bad, right, hey, guys, bro, yaar, ji, madam, thank, quick, question, maybe, say, suppose, mujhe, mera, meri,"
    " lu, lun, loon, le, raha, rahe, hu, hoon, hun, tha, banegi, banega, aayegi, ayegi, aayega, padega, padegi, dena, kitne,"
    " bataye, bataiye, toh, मुझे, मेरा, कितनी, कितना, होगी, होगा, आएगी, बनेगी, बताओ, क्या, तो,"
    " paid off, redo, end up, sign up, set up, sorry, thats, actually, oh, wait, again, really, looking, there, here, from, any,"
    " payable, applicable, also, one, other, second, first, ok, okay, yes, sir, /",
    "buying": "a, my, buy, buying, bought, book, booked, booking, purchase, purchasing, bhk, new, this, our, ek, resale",
}

PHRASES = (_ROLES, _OPTIONS, _HINTS, _GRAMMAR)

OFTEN_MISSPELT = (
    "amount principal interest tenure duration instalment installment payment balance outstanding remaining deposit"
    " processing insurance discount balloon income salary prepay prepayment penalty moratorium minimum mortgage"
    " monthly yearly weekly quarterly fortnightly annually reducing financed advance compound schedule refinance"
    " transfer foreclose foreclosure downpayment education personal afford eligible compare percent thousand million"
).split()
"""A word one slip away from these is taken for it. They are long and unlike other words, so that is safe."""

LENDERS = frozenset(
    "sbi hdfc icici axis kotak pnb bob boi canara idfc idbi indusind bajaj tata lic union federal muthoot mahindra"
    " chase wells citi hsbc barclays lloyds natwest santander halifax nationwide bank dealer showroom nbfc".split()
)
"""Names of offers even in lower case."""
